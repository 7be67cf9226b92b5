namespace Plotwire.Data;

/// <summary>Groups the series that can share an axis: those of the same kind and similar size.</summary>
internal static class ScaleGroups
{
    public const int MaxPanels = 4;

    /// <summary>A series that is this many times smaller than another looks flat on a shared axis.</summary>
    private const double MaxSizeRatio = 12;

    /// <summary>Returns the groups. Groups and their series keep the order of the input.</summary>
    /// <param name="series">The series.</param>
    /// <param name="describe">A series' kind and size.</param>
    /// <param name="byKind">Whether to also separate series of similar size but different kinds.</param>
    public static List<List<T>> Of<T>(
        IReadOnlyList<T> series, Func<T, (string Kind, double Size)> describe, bool byKind = true)
    {
        var groups = new List<(string Kind, double Size, List<int> Members)>();
        foreach (var (index, (kind, size)) in series.Select(describe).Index().OrderByDescending(pair => pair.Item.Size))
        {
            var at = groups.FindIndex(
                group => (!byKind || group.Kind == kind) && (size == 0 || group.Size <= size * MaxSizeRatio));
            if (at < 0)
            {
                groups.Add((kind, size, [index]));
            }
            else
            {
                groups[at].Members.Add(index);
            }
        }

        return [.. groups.OrderBy(group => group.Members.Min())
            .Select(group => group.Members.Order().Select(index => series[index]).ToList())];
    }

    /// <summary>A series' unit, from its cells or its name, or else the quantity in its name.</summary>
    public static string KindOf(string name, ColumnUnit? unit)
    {
        var words = ColumnNameWords.Of(name);
        return unit?.Name
            ?? (name.Contains('%') ? "%" : null)
            ?? (words.Notes is [{ Length: <= 4 } note, ..] && words.Notes.Length <= 2 && ColumnWords.Units.Has(note)
                ? note
                : null)
            ?? ColumnWords.Quantities.FirstIn(words)
            ?? "";
    }

    /// <summary>The magnitude of a series, ignoring rare peaks.</summary>
    public static double SizeOf(IEnumerable<double> values)
    {
        var sizes = values.Where(double.IsFinite).Select(Math.Abs).ToArray();
        if (sizes.Length > 10_000)
        {
            return sizes.Max();
        }

        Array.Sort(sizes);
        return sizes.Length == 0 ? 0 : sizes[sizes.Length * 98 / 100] is > 0 and var size ? size : sizes[^1];
    }
}
