using System.Globalization;
using System.Text;
using System.Xml;
using static Plotwire.Data.OdsWorkbookReader;

namespace Plotwire.Data;

/// <summary>Reads the cells of the OpenDocument sheet at the reader's position.</summary>
internal sealed class OpenDocumentSheet(XmlReader xml, ReadContext context)
{
    private readonly CellGrid grid = new(context.Options);
    private readonly MergedCells mergedCells = new();

    /// <summary>The columns of the current row that hold a value.</summary>
    private readonly List<int> filled = [];
    private int line = 1;

    public CellGrid Read()
    {
        // Rows may be nested in groups, to any depth.
        foreach (var _ in Descendants().Where(name => name == "table-row"))
        {
            ReadRow();
        }

        return grid;
    }

    /// <summary>Moves through the elements inside the current one, and gives the name of each.</summary>
    private IEnumerable<string> Descendants()
    {
        var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement);
        while (!isEmpty && xml.Read() && xml.Depth > depth)
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            if (xml.NodeType != XmlNodeType.EndElement)
            {
                yield return xml.LocalName;
            }
        }
    }

    private void ReadRow()
    {
        var (repeats, column) = (Count("number-rows-repeated"), 0L);
        filled.Clear();
        foreach (var name in Descendants().Where(name => name is "table-cell" or "covered-table-cell"))
        {
            var (width, height) = (Count("number-columns-repeated"), Count("number-rows-spanned"));
            var (cell, text, unit) = ReadCell();
            for (var copy = 0; copy < width && name == "table-cell" && (!cell.IsEmpty || text.Length > 0); copy++)
            {
                Set(int.CreateSaturating(Math.Min(column + copy, int.MaxValue - 1)), cell, text, unit, height);
            }

            column += width;
        }

        // A sheet ends with a million empty rows, which are stored as one repeated row.
        for (var copy = 0; copy < (filled.Count > 0 ? repeats : 1); copy++)
        {
            foreach (var cells in copy > 0 ? filled.Select(grid.Column) : [])
            {
                cells[grid.RowCount] = cells[grid.RowCount - 1];
            }

            mergedCells.Fill(grid, line + copy);
            grid.EndRowUnlessEmpty(line + copy);
        }

        line = int.CreateSaturating((long)line + repeats);
    }

    private void Set(int index, Cell cell, string text, ColumnUnit? unit, int height)
    {
        var column = grid.Column(index);
        context.CountText(text.Length);
        column[grid.RowCount] = cell;
        column.Set(grid.RowCount, text);
        filled.Add(index);
        if (!cell.IsEmpty || unit is not null)
        {
            column.FormatUnits.Add(unit);
        }

        if (height > 1)
        {
            mergedCells.Add(grid, index, int.CreateSaturating((long)line + height - 1));
        }
    }

    /// <summary>A cell's stored number, or else its text.</summary>
    private (Cell Cell, string Text, ColumnUnit? Unit) ReadCell()
    {
        string? Stored(string name) => xml.GetAttribute(name, Office);
        var (type, currency) = (Stored("value-type"), Stored("currency"));
        var value = Stored(type is "date" or "time" or "boolean" or "string" ? $"{type}-value" : "value");
        var shown = ReadText();
        return type switch
        {
            // A sheet uses a format of zeros to show the leading zeros of a code.
            "float" when shown is ['0', _, _, ..] && !shown.AsSpan().ContainsAnyExceptInRange('0', '9') =>
                (default, shown, null),
            "float" or "percentage" or "currency"
                when double.TryParse(value, CultureInfo.InvariantCulture, out var number) =>
                (Cell.Of(number), "", currency is [_, ..] ? ColumnUnit.OfCurrency(currency) : null),
            "time" when DurationText.Parse(value) is { Seconds: > -1e11 and < 1e11 } length =>
                (default, DurationText.Format(TimeSpan.FromSeconds(length.Seconds)), null),
            "boolean" => (default, value?.ToUpperInvariant() ?? shown, null),
            _ => (default, value is [_, ..] ? value : shown, null),
        };
    }

    /// <summary>The cell's paragraphs, without its comment or any drawing that is anchored to it.</summary>
    private string ReadText()
    {
        var (text, depth, isParagraph) = (new StringBuilder(), xml.Depth, false);
        foreach (var name in Descendants())
        {
            if (xml.Depth == depth + 1)
            {
                isParagraph = xml.NamespaceURI == Texts;
                text.Append(isParagraph && text.Length > 0 ? "\n" : "");
            }
            else if (isParagraph)
            {
                text.Append(name is "s" or "tab" ? " " : name == "line-break" ? "\n" : xml.Value);
            }
        }

        return text.ToString().Trim();
    }

    private int Count(string attribute) =>
        int.TryParse(xml.GetAttribute(attribute, Tables), CultureInfo.InvariantCulture, out var count)
            ? Math.Max(1, count)
            : 1;
}
