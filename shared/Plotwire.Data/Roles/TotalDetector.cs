namespace Plotwire.Data;

/// <summary>Finds the columns, and the members of a category, that are totals of the others.</summary>
internal static class TotalDetector
{
    /// <summary>Published parts are rounded, so their sum may differ from the total by this fraction.</summary>
    private const double Tolerance = 0.01;

    private const int MaxRowsCompared = 50;

    /// <summary>A table with more members than this may list groups of countries among its countries.</summary>
    private const int ManyMembers = 20;

    /// <summary>Whether a label always means a total, as <c>Total</c> and <c>Grand total</c> do.</summary>
    public static bool IsNamedAsTotal(string label) =>
        label.Length <= 16 && ColumnNameWords.Of(label) is { Words.Length: <= 2 } name && ColumnWords.Totals.Ends(name)
        && (name.Words is not [var first, _] || first is "grand" or "sub" or "account" or "system" or "overall");

    /// <summary>Whether a label means everything, like <c>All ages</c> or <c>Total, all industries</c>.</summary>
    public static bool IsNamedAsWhole(string label) => ColumnNameWords.Of(label) is var name
        && (ColumnWords.Totals.IsIn(name) || (name.Words is [var first, ..] && ColumnWords.PossibleTotals.Has(first)));

    /// <summary>The adjacent measures that add up to a measure in nearly every row, or null.</summary>
    public static List<NumberColumn>? PartsOf(List<NumberColumn> measures, int index, int[] sample)
    {
        var total = measures[index];
        var rows = sample.Where(row => total.Values.Span[row] is not (0 or double.NaN)).Take(MaxRowsCompared)
            .ToArray();

        // Revenue is cost plus profit, but is not a total. So a column not named as a total needs three parts.
        var isNamed = IsNamedAsWhole(total.Name);
        var (leastParts, leastRows) = isNamed ? (2, 1) : (3, 3);
        List<NumberColumn>? AddUp(IEnumerable<NumberColumn> parts)
        {
            var sums = new double[rows.Length];
            var added = new List<NumberColumn>();
            foreach (var part in parts)
            {
                var (matches, adds) = (0, false);
                for (var place = 0; place < rows.Length; place++)
                {
                    var value = part.IsMissing(rows[place]) ? 0 : part.Values.Span[rows[place]];
                    adds |= value != 0;
                    sums[place] += value;
                    matches += IsNear(sums[place], total.Values.Span[rows[place]], isNamed) ? 1 : 0;
                }

                added.AddRange(adds ? [part] : []);
                if (matches >= rows.Length * 0.9)
                {
                    return added.Count >= leastParts ? added : null;
                }
            }

            return null;
        }

        var isAtAnEnd = index == 0 || index == measures.Count - 1;
        return rows.Length >= leastRows && (isNamed || isAtAnEnd)
            ? AddUp(measures.Skip(index + 1)) ?? AddUp(measures.Take(index).Reverse())
            : null;
    }

    /// <summary>The members of a category that are totals of other members. Never returns all members.</summary>
    /// <param name="members">The category.</param>
    /// <param name="sums">The sum of a measure for each member.</param>
    public static List<int> FindTotals(DistinctValues members, double[] sums)
    {
        var all = sums.Sum();
        var largest = sums.Length == 0 ? 0 : sums.Max();
        bool IsTotal(int member)
        {
            var (label, sum) = (members.Names[member], sums[member]);
            var isTheRest = sum != 0 && IsNear(all - sum, sum, isLoose: true);

            // 50 may equal 20 + 15 + 10 + 5 by chance, but a match with many digits is not chance.
            var addsUp = members.Count > 4 && Math.Abs(all - sum - sum) < sum * 2e-4 && HasManyDigits(sum);
            if (IsNamedAsTotal(label) || addsUp)
            {
                return true;
            }

            // "Total Recall" is a film, and "Both" may be an average. A total is larger than any of its parts.
            return (isTheRest || sum == largest) && members.Count > 2 && IsNamedAsWhole(label)
                && (isTheRest
                    || (sum >= (all - sum) * 0.25 && sum > sums.Where((_, other) => other != member).Max() * 1.2));
        }

        var totals = Enumerable.Range(0, members.Count).Where(IsTotal).Union(CountryGroups(members)).ToList();
        return totals.Count < members.Count ? totals : [];
    }

    private static List<int> CountryGroups(DistinctValues members)
    {
        if (members.Count is <= ManyMembers or > 1000 || !members.Names.Any(name => name is "World" or "WORLD"))
        {
            return [];
        }

        static bool IsGroup(string label) => ColumnNameWords.Of(label) is var name
            && (ColumnWords.CountryGroups.IsIn(name) && name.Words is not ["united", "states", ..]
                || (name.Words.Contains("africa") && name.Key != "southafrica"));
        return [.. Enumerable.Range(0, members.Count).Where(member => IsGroup(members.Names[member]))];
    }

    private static bool HasManyDigits(double value) =>
        value / Math.Pow(10, Math.Floor(Math.Log10(value)) - 2) is var leading
        && Math.Abs(leading - Math.Round(leading)) > 1e-6;

    private static bool IsNear(double sum, double total, bool isLoose) =>
        Math.Abs(sum - total) <= Math.Abs(total) * (isLoose ? Tolerance : 1e-9);
}
