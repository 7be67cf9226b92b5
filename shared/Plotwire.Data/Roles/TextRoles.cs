using System.Buffers;
using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>Infers the role of a text column.</summary>
internal static partial class TextRoles
{
    /// <summary>Text that is longer than this on average is sentences, not names.</summary>
    private const int MaxNameLength = 70;

    /// <summary>The minimum fraction of rows that must be periods. The other rows are usually notes.</summary>
    private const double MinShare = 0.9;

    private static readonly SearchValues<char> NonCodeCharacters = SearchValues.Create(" /+<>%");

    /// <param name="column">The column.</param>
    /// <param name="sample">Rows spread evenly over the table.</param>
    public static (ColumnRole Role, DatePart? Part) Of(TextColumn column, int[] sample)
    {
        var name = ColumnNameWords.Of(column.Name);
        var levels = DistinctValues.Of(column, sample);
        var counts = levels.Sums(_ => 1);
        var labels = levels.Names.Index().Where(label => !TotalDetector.IsNamedAsTotal(label.Item)).ToList();
        if (labels.Count == 0)
        {
            return (ColumnRole.Category, null);
        }

        var rows = labels.Sum(label => counts[label.Index]);
        bool Most(Func<string, bool> passes)
        {
            var spare = rows * (1 - MinShare);
            return labels.TrueForAll(label => passes(label.Item) || (spare -= counts[label.Index]) >= 0);
        }

        if (Most(label => PeriodText.Parse(label) is not null) && !NumberRoles.HasIdentifierName(name))
        {
            return (ColumnRole.Period, null);
        }

        if (PartOf(labels.ConvertAll(label => label.Item), Most) is { } part)
        {
            return (ColumnRole.DatePart, part);
        }

        var isVaried = labels.Count * 2 > rows;
        if (labels.Average(label => label.Item.Length) > MaxNameLength ? isVaried
            : ColumnWords.FreeText.IsIn(name) && (isVaried || labels.Count > 30))
        {
            return (ColumnRole.FreeText, null);
        }

        var isIdentifier = (NumberRoles.HasIdentifierName(name) && !Most(Words().IsMatch))
            || (labels.Count >= rows * MinShare && rows >= 4 && Most(IsCode));
        return (isIdentifier ? ColumnRole.Identifier : ColumnRole.Category, null);
    }

    private static DatePart? PartOf(List<string> labels, Func<Func<string, bool>, bool> most)
    {
        bool MakeA(TimeStep length) => most(label => PeriodText.Parse($"2020 {label}")?.Length == length);

        // Next to a year, "2" is a number and "I" or "M1" may be any code, so require three distinct values.
        return labels.Count < 3 && CalendarNames.Positions(labels) is null ? null
            : MakeA(TimeStep.Month) ? DatePart.Month
            : MakeA(TimeStep.Quarter) ? DatePart.Quarter
            : MakeA(TimeStep.Week) ? DatePart.Week
            : CalendarNames.Positions(labels) is not null ? DatePart.Weekday
            : most(TimeOfDay().IsMatch) ? DatePart.Hour
            : null;
    }

    /// <summary>
    /// One word with at least three digits in it, but not a range such as <c>18-24</c> or a page's path.
    /// </summary>
    private static bool IsCode(string text) =>
        text.Count(char.IsAsciiDigit) >= 3
        && (text.Contains("://", StringComparison.Ordinal)
            || (!text.AsSpan().ContainsAny(NonCodeCharacters) && !Range().IsMatch(text)));

    /// <summary>Capitalised words without digits, which are names whatever the column is called.</summary>
    [GeneratedRegex(@"^\p{Lu}\p{Ll}{2}[^0-9@_]*$")]
    private static partial Regex Words();

    [GeneratedRegex("^[0-9.,]+[-–][0-9.,]+$")]
    private static partial Regex Range();

    [GeneratedRegex("^[0-2]?[0-9]:[0-5][0-9](?::[0-5][0-9])?(?: ?[AaPp][Mm])?$")]
    private static partial Regex TimeOfDay();
}
