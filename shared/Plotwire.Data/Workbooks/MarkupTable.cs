using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>Reads what many sites send as ".xls": an HTML table, or a workbook in Excel 2003's XML.</summary>
internal static partial class MarkupTable
{
    public static bool IsMarkup(string sample) => Start().IsMatch(sample);

    /// <summary>The largest table, or null if there is none.</summary>
    public static CellGrid? Read(DecodedText text, ReadContext context)
    {
        CellGrid? best = null;
        var grid = new CellGrid(context.Options);
        var (line, column, span) = (0, 0, 0);
        var (merged, depth) = (new MergedCells(), 0);
        var content = new StringBuilder();
        foreach (var (before, tag) in Tags(text))
        {
            content.Append(span > 0 ? before : "");
            var name = tag.Split([' ', '\t', '\r', '\n'], 2)[0].TrimEnd('/').Replace("ss:", "").ToLowerInvariant();
            var isBoundary = name.TrimStart('/') is "td" or "th" or "cell" or "tr" or "row" or "table";
            if (isBoundary && span > 0)
            {
                grid.Column(column).Set(grid.RowCount, WebUtility.HtmlDecode(content.ToString()));
                for (var covered = column; depth > 0 && covered < column + span; covered++)
                {
                    merged.Add(grid, covered, line + depth);
                }

                (column, span) = (column + span, 0);
                content.Clear();
            }

            switch (name)
            {
                case "td" or "th" or "cell":
                    column = Attribute(tag, "Index") - 1 ?? column;
                    while (merged.Covers(column, line))
                    {
                        column++;
                    }

                    depth = Attribute(tag, "rowspan") - 1 ?? Attribute(tag, "MergeDown") ?? 0;
                    span = Attribute(tag, "colspan") ?? Attribute(tag, "MergeAcross") + 1 ?? 1;
                    break;
                case "tr" or "row":
                    merged.Fill(grid, line);
                    grid.EndRowUnlessEmpty(line++);
                    column = 0;
                    break;
                case "/table":
                    merged.Fill(grid, line);
                    grid.EndRowUnlessEmpty(line);
                    best = Size(grid) > Size(best) ? grid : best;
                    (grid, merged, line, column) = (new CellGrid(context.Options), new MergedCells(), 0, 0);
                    break;
                case "sup" when span > 0 && content is [.., >= '0' and <= '9']:
                    // A footnote number must not be read as another digit of the value.
                    content.Append('^');
                    break;
                case "br" when span > 0:
                    content.Append(' ');
                    break;
            }
        }

        context.Report = context.Report with { Format = text.Sample.Contains("<Workbook") ? "xml" : "html" };
        return best;
    }

    private static long Size(CellGrid? grid) => grid is null ? 0 : (long)(grid.RowCount - 1) * grid.Columns.Count;

    /// <summary>The content of each tag, with the text before the tag.</summary>
    private static IEnumerable<(string Before, string Tag)> Tags(TextReader text)
    {
        const int MaxPieceLength = 64 * 1024;
        var buffer = new char[4_096];
        var piece = new StringBuilder();
        string? before = null;
        for (int count; (count = text.Read(buffer)) > 0;)
        {
            for (var at = 0; at < count; at++)
            {
                if (buffer[at] == (before is null ? '<' : '>'))
                {
                    if (before is not null)
                    {
                        yield return (before, piece.ToString());
                    }

                    before = before is null ? piece.ToString() : null;
                    piece.Clear();
                }
                else if (piece.Length < MaxPieceLength)
                {
                    piece.Append(buffer[at]);
                }
            }
        }
    }

    private static int? Attribute(string tag, string name) =>
        tag.Contains('=') && NumericAttribute().Matches(tag).FirstOrDefault(
            match => match.Groups[1].ValueSpan.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } found
            ? int.Parse(found.Groups[2].ValueSpan, CultureInfo.InvariantCulture)
            : null;

    [GeneratedRegex(@"\A\s*<(!doctype|!--|\?xml|html|head|body|meta|style|div|table|svg)", RegexOptions.IgnoreCase)]
    private static partial Regex Start();

    [GeneratedRegex("""\b([A-Za-z]{5,11})=["']?([1-9][0-9]{0,4})""")]
    private static partial Regex NumericAttribute();
}
