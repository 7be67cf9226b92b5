using System.Globalization;

namespace Plotwire.Data;

/// <summary>Writes names and counts into reasons and notes.</summary>
internal static class RecommendationText
{
    private const int MaxNameLength = 60;
    private const int MaxListed = 4;

    public static string Quote(Column column) => Quote(column.Name);

    public static string Quote(string name) => $"'{Shorten(name)}'";

    public static string Shorten(string name)
    {
        var end = name.Length > MaxNameLength && char.IsLowSurrogate(name[MaxNameLength - 1]) ? 2 : 1;
        return name.Length <= MaxNameLength ? name : name[..(MaxNameLength - end)].TrimEnd() + "\u2026";
    }

    public static string Count(int count) => count.ToString("N0", CultureInfo.InvariantCulture);

    public static string List(IEnumerable<Column> columns) => List(columns.Select(column => column.Name));

    /// <summary>"'a', 'b' and 'c'", or "'a', 'b', 'c', 'd' and 5 more".</summary>
    public static string List(IEnumerable<string> names)
    {
        var all = names.ToList();
        var shown = all.Take(MaxListed).Select(Quote).ToList();
        if (all.Count > shown.Count)
        {
            shown.Add($"{Count(all.Count - shown.Count)} more");
        }

        return shown.Count < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }
}
