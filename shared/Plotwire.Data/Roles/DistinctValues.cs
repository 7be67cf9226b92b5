using System.Globalization;
using System.Runtime.InteropServices;

namespace Plotwire.Data;

/// <summary>The distinct values of a column in some rows, and which value each row has.</summary>
internal sealed class DistinctValues
{
    private readonly Lazy<string[]> names;

    private DistinctValues(int[] codes, int count, Func<int, string> nameOf)
    {
        (Codes, Count) = (codes, count);
        names = new(() => [.. Enumerable.Range(0, count).Select(nameOf)]);
    }

    /// <summary>Each row's value index, in order of first appearance, or -1 if the value is missing.</summary>
    public int[] Codes { get; }

    public int Count { get; }

    /// <summary>The number of distinct values, counting "missing" as one value.</summary>
    public int CountWithBlank => Count + (Codes.Contains(-1) ? 1 : 0);

    public IReadOnlyList<string> Names => names.Value;

    /// <summary>The number of rows that have a value.</summary>
    public int Filled => Codes.Length - Codes.AsSpan().Count(-1);

    /// <param name="column">The column.</param>
    /// <param name="rows">The rows to use, or null for all.</param>
    public static DistinctValues Of(Column column, int[]? rows = null)
    {
        int Row(int place) => rows is null ? place : rows[place];
        DistinctValues From<T>(Func<int, T> valueAt, Func<T, string> nameOf)
            where T : notnull => Build(
                rows?.Length ?? column.Length,
                place => column.IsMissing(Row(place)),
                place => valueAt(Row(place)),
                nameOf);

        return column switch
        {
            TextColumn text => From(row => text.Values.Span[row]!, name => name),
            TimeColumn time => From(time.InstantAt, ticks => NameOf(time, ticks)),
            _ => From(
                row => ((NumberColumn)column).Values.Span[row],
                number => number.ToString(CultureInfo.InvariantCulture)),
        };
    }

    /// <summary>The distinct pairs of these values and others. "Missing" counts as a value.</summary>
    public DistinctValues Cross(DistinctValues other) => Build(
        Codes.Length, _ => false, place => ((Codes[place] + 1L) * (other.Count + 1)) + other.Codes[place] + 1, _ => "");

    /// <summary>The pairs in which neither value is missing. Each pair's name joins both names.</summary>
    public DistinctValues Join(DistinctValues other, string separator) => Build(
        Codes.Length,
        place => Codes[place] < 0 || other.Codes[place] < 0,
        place => (First: Codes[place], Second: other.Codes[place]),
        pair => Names[pair.First] + separator + other.Names[pair.Second]);

    /// <summary>Sums the row weights for each distinct value. A missing weight counts as 0.</summary>
    public double[] Sums(Func<int, double> weightAt)
    {
        var sums = new double[Count];
        for (var place = 0; place < Codes.Length; place++)
        {
            if (Codes[place] >= 0 && weightAt(place) is var weight && double.IsFinite(weight))
            {
                sums[Codes[place]] += weight;
            }
        }

        return sums;
    }

    private static string NameOf(TimeColumn column, long ticks) =>
        column.Periods?.Names.GetValueOrDefault(ticks)
        ?? new DateTime(Math.Clamp(ticks, 0, DateTime.MaxValue.Ticks))
            .ToString("d MMM yyyy", CultureInfo.InvariantCulture);

    private static DistinctValues Build<T>(
        int count, Func<int, bool> isMissing, Func<int, T> valueAt, Func<T, string> nameOf)
        where T : notnull
    {
        var codeOf = new Dictionary<T, int>();
        var values = new List<T>();
        var codes = new int[count];
        for (var place = 0; place < count; place++)
        {
            if (isMissing(place))
            {
                codes[place] = -1;
                continue;
            }

            var value = valueAt(place);
            ref var code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOf, value, out var isKnown);
            if (!isKnown)
            {
                code = values.Count;
                values.Add(value);
            }

            codes[place] = code;
        }

        return new DistinctValues(codes, values.Count, level => nameOf(values[level]));
    }
}
