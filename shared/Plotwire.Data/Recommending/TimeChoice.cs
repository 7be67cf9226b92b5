using System.Numerics;

namespace Plotwire.Data;

/// <summary>Decides whether the table's time is the x axis, or only an attribute of each row.</summary>
internal static class TimeChoice
{
    private const int SampleSize = 4096;

    public static CandidateColumns AddTo(CandidateColumns fields)
    {
        if (fields.Hints.X is { } x)
        {
            var isTime = fields.RoleOf(x) is ColumnRole.Time or ColumnRole.Period or ColumnRole.DatePart;
            return fields with { Time = isTime && fields.Hints.Kind != ChartKind.Pie ? x : null };
        }

        if (fields.Profile.Time is not { } time || time == fields.Hints.Group || fields.Hints.Y.Contains(time))
        {
            return fields;
        }

        var chosen = WithoutOtherPeriods(fields with { Time = time }, time);
        return chosen.Rows.Length > 0 && (fields.Hints.HasInterval || UsesTimeAxis(chosen, time)) ? chosen : fields;
    }

    /// <summary>A row's time in ticks, or its year.</summary>
    public static double ValueAt(Column time, int row) =>
        time is TimeColumn times ? times.InstantAt(row) : ((NumberColumn)time).Values.Span[row];

    /// <summary>
    /// Whether all rows are drawn and each is later than the one before. Most long tables are in order, and this check
    /// is much faster than a search for duplicate times.
    /// </summary>
    public static bool IsAscending(CandidateColumns fields, Column x) =>
        fields.Rows.Length == x.Length && IsAscending(x);

    public static bool IsAscending(Column x) => x switch
    {
        TimeColumn times => IsAscending(times.Ticks.Span),
        NumberColumn numbers => IsAscending(numbers.Values.Span),
        _ => false,
    };

    /// <summary>The distinct times, or years, in ascending order.</summary>
    public static double[] Distinct(CandidateColumns fields, Column time)
    {
        var values = new List<double>(fields.Rows.Length);
        foreach (var row in fields.Rows.Where(row => !time.IsMissing(row)))
        {
            values.Add(ValueAt(time, row));
        }

        values.Sort();
        return [.. values.Where((value, place) => place == 0 || value != values[place - 1])];
    }

    /// <summary>Whether times are evenly spaced, like readings but not events. Weekends may be missing.</summary>
    public static bool IsRegular(CandidateColumns fields, Column time) =>
        time is TextColumn || NumberRoles.Evenness(Steps(fields, time)) >= 0.7;

    /// <summary>Enough distinct values, in ascending order, to judge the steps between them.</summary>
    public static double[] Steps(CandidateColumns fields, Column x)
    {
        var isLong = fields.Rows.Length > SampleSize && IsAscending(fields, x);
        return Distinct(isLong ? fields with { Rows = fields.Rows[..SampleSize] } : fields, x);
    }

    private static bool IsAscending<T>(ReadOnlySpan<T> values)
        where T : INumber<T>
    {
        var (next, lanes) = (1, Vector<T>.Count);
        while (next + lanes <= values.Length
            && Vector.LessThanAll(Vector.Create(values[(next - 1)..]), Vector.Create(values[next..])))
        {
            next += lanes;
        }

        while (next < values.Length && values[next] > values[next - 1])
        {
            next++;
        }

        return next >= values.Length;
    }

    private static bool UsesTimeAxis(CandidateColumns fields, Column time)
    {
        var sample = fields.Sampled(SampleSize);
        var names = fields.Categories
            .Where(column => column is TextColumn && fields.RoleOf(column) == ColumnRole.Category)
            .Select(column => (Column: column, sample.DistinctValuesOf(column).Count))
            .Where(category => category.Count > 1)
            .ToList();
        if (names.Count == 0)
        {
            return fields.Rows.Length > 1 || fields.Measures.Count < 2 || !fields.IsAutomatic;
        }

        var times = sample.DistinctValuesOf(time).Count;
        var comesFirst = fields.IndexOf(names[0].Column) < fields.IndexOf(time);
        return fields.Hints.Kind switch
        {
            _ when times < 2 => false,
            ChartKind.Line => true,
            ChartKind.Pie => false,
            ChartKind.Bar => !comesFirst,

            // A list of films or cities has a date in each row, but the names belong on the axis.
            _ => fields.Hints.SpecifiesColumns || !comesFirst || names[0].Count < sample.Rows.Length * 0.9
                || (times == sample.Rows.Length && times > 3 && IsRegular(fields, time)),
        };
    }

    /// <summary>Leaves out rows of another period, such as years among months or a total among quarters.</summary>
    private static CandidateColumns WithoutOtherPeriods(CandidateColumns fields, Column time)
    {
        if (time is TextColumn labels)
        {
            return TotalRows.WithoutNamed(fields, labels);
        }

        if (time is not TimeColumn { Periods: { } periods } || !fields.Rows.Any(time.IsMissing))
        {
            return fields;
        }

        var source = fields.Profile.Table.Find(time.Name)!;
        var others = fields.Where(place => time.IsMissing(fields.Rows[place]));
        var names = others.DistinctValuesOf(source).Names;
        var kind = periods.Length == TimeStep.HalfYear ? "half-year" : periods.Length.ToString().ToLowerInvariant();
        var examples = names.Count == 0 ? "" : $", such as {RecommendationText.Quote(names[0])},";
        return fields.Where(place => !time.IsMissing(fields.Rows[place])).With(new ChartNote(
            null,
            $"Only the {kind}s in {RecommendationText.Quote(source)} are drawn. The other rows{examples} are left out: "
            + $"{RecommendationText.Count(others.Rows.Length)} in all. Use 'filter' to draw them."));
    }
}
