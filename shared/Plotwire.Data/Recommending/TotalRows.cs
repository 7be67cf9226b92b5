namespace Plotwire.Data;

/// <summary>Leaves out the rows that are totals of other rows, and adds a note about them.</summary>
internal static class TotalRows
{
    /// <summary>Removes the members of a category that are totals of the others.</summary>
    public static CandidateColumns Without(CandidateColumns fields, Column category, NumberColumn? measure)
    {
        if (fields.Hints.SpecifiesColumns)
        {
            return fields;
        }

        var members = fields.DistinctValuesOf(category);
        var sums = members.Sums(place => measure is null ? 0 : fields.ValueAt(measure, place));
        var blank = Array.IndexOf(members.Codes, -1);
        if (measure is not null && members.Count > 2 && members.Filled == fields.Rows.Length - 1
            && fields.ValueAt(measure, blank) >= sums.Sum() * 0.99 && sums.Min() >= 0)
        {
            return Without(fields.Where(place => place != blank), category, measure)
                .With(new ChartNote(null, "The row without a name is a total of the others, and left out."));
        }

        return Drop(fields, members, TotalDetector.FindTotals(members, sums));
    }

    /// <summary>Removes the rows that are labelled <c>Total</c> in a column.</summary>
    public static CandidateColumns WithoutNamed(CandidateColumns fields, Column labels)
    {
        if (fields.Hints.SpecifiesColumns || labels is not TextColumn)
        {
            return fields;
        }

        var members = fields.DistinctValuesOf(labels);
        var totals = Enumerable.Range(0, members.Count)
            .Where(member => TotalDetector.IsNamedAsTotal(members.Names[member])
                && IsLikelyTotal(fields, members, member))
            .ToList();
        return totals.Count < members.Count || members.Filled < fields.Rows.Length
            ? Drop(fields, members, totals)
            : fields;
    }

    /// <summary>"Total" may be a band's or party's name. A real total is large, or one of few labels.</summary>
    private static bool IsLikelyTotal(CandidateColumns fields, DistinctValues members, int member)
    {
        const int FewLabels = 30;
        const double MinShare = 0.1;
        return members.Count <= FewLabels || fields.Measures.Any(measure =>
            members.Sums(place => Math.Abs(fields.ValueAt(measure, place))) is var sums
            && sums[member] > sums.Sum() * MinShare);
    }

    private static CandidateColumns Drop(CandidateColumns fields, DistinctValues members, List<int> totals)
    {
        if (totals.Count == 0)
        {
            return fields;
        }

        var names = totals.ConvertAll(member => members.Names[member].Trim());
        var (isTotal, isOne) = (totals.ToHashSet(), names.Count == 1);
        return fields.Where(place => !isTotal.Contains(members.Codes[place])).With(new ChartNote(
            isOne ? $"Without {RecommendationText.Quote(names[0])}" : $"Without {names.Count} totals",
            $"{RecommendationText.List(names)} {(isOne ? "is a total" : "are totals")} of other rows, and left out. "
            + $"Name the columns in 'x' and 'y' to draw {(isOne ? "it" : "them")}."));
    }
}
