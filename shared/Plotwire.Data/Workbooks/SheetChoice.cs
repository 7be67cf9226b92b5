using System.Globalization;
using System.Runtime.ExceptionServices;

namespace Plotwire.Data;

/// <summary>Reads the sheet of a workbook that was asked for, or else the one that holds its data.</summary>
internal static class SheetChoice
{
    /// <summary>A sheet with less than this fraction of the largest sheet's cells is a cover or notes.</summary>
    private const double MinorShare = 0.25;

    /// <summary>The weight of a text cell when sheets are compared. A number weighs 1.</summary>
    private const double TextWeight = 0.2;

    private const int MaxListed = 5;

    public static Table Read(Func<IEnumerable<WorkbookSheet>> sheets, ReadContext context)
    {
        var (name, grid) =
            context.Options.Sheet is { } wanted ? ReadNamed(sheets, wanted) : ReadBest(sheets, context);
        context.Report = context.Report with { Sheet = name };
        return TableBuilder.FromFile(grid, context);
    }

    private static (string Name, CellGrid Grid) ReadNamed(Func<IEnumerable<WorkbookSheet>> sheets, string wanted)
    {
        var names = sheets().Select(sheet => sheet.Name).ToList();
        var index = names.FindIndex(name => name.Trim().Equals(wanted, StringComparison.OrdinalIgnoreCase));
        index = index < 0 && int.TryParse(wanted, CultureInfo.InvariantCulture, out var number) ? number - 1 : index;
        return index >= 0 && index < names.Count
            ? (names[index], sheets().Where((_, place) => place == index).Select(sheet => sheet.Read()).First())
            : throw TableException.InvalidOption(
                $"The workbook has no sheet '{wanted}', only {ReadLog.Shorten(string.Join(", ", names), 300)}.",
                "sheet");
    }

    private static (string Name, CellGrid Grid) ReadBest(
        Func<IEnumerable<WorkbookSheet>> all, ReadContext context, bool readsHidden = false)
    {
        var sheets = new List<(string Name, CellGrid Grid, double Weight)>();
        ExceptionDispatchInfo? firstFailure = null;
        foreach (var sheet in all().Where(sheet => sheet.IsHidden == readsHidden))
        {
            try
            {
                var grid = sheet.Read();
                sheets.AddRange(grid.RowCount > 0 ? [(sheet.Name, grid, WeightOf(grid))] : []);
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
            {
                firstFailure ??= ExceptionDispatchInfo.Capture(error);
                context.Log.Warn($"Left out sheet '{sheet.Name}'. {ReadLog.Explain(error)}");
            }

            context.Options.CheckCells(sheets.Sum(read => (long)read.Grid.RowCount * read.Grid.Columns.Count));
        }

        // If only cover sheets could be read, report the error of the sheet that failed.
        if (!sheets.Exists(sheet => sheet.Grid is { RowCount: > 1, Columns.Count: > 1 }))
        {
            firstFailure?.Throw();
        }

        if (sheets.Count == 0 && !readsHidden)
        {
            var hidden = ReadBest(all, context, readsHidden: true);
            context.Log.Warn($"Read the hidden sheet '{hidden.Name}', because the visible sheets are empty.");
            return hidden;
        }

        var most = sheets.Count > 0 ? sheets.Max(sheet => sheet.Weight) : throw context.NoUsableRows();
        var best = sheets.First(sheet => sheet.Weight >= most * MinorShare);
        if (sheets.Count > 1)
        {
            var others = sheets.Where(sheet => sheet != best).Take(MaxListed).Select(sheet => sheet.Name);
            context.Log.Warn(
                $"Read sheet '{best.Name}'. Set sheet to read another, such as '{string.Join("', '", others)}'.");
        }

        return (best.Name, best.Grid);
    }

    private static double WeightOf(CellGrid grid) => grid.Columns.Sum(column => Enumerable.Range(0, grid.RowCount)
        .Sum(row => column[row].IsEmpty ? 0 : column[row].Form == CellForm.Text ? TextWeight : 1));
}
