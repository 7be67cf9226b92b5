using System.Text.RegularExpressions;

namespace Plotwire.Data;

/// <summary>Turns a table that has a column for each period into one that has a row for each.</summary>
internal static partial class PeriodHeaders
{
    /// <summary>Two periods are easier to compare side by side than on a time axis.</summary>
    private const int MinPeriods = 3;

    /// <summary>Returns the long form of a table whose measures are mostly named after periods, or null.</summary>
    /// <param name="profile">The table.</param>
    /// <param name="rows">The rows to use.</param>
    public static (Table LongForm, List<NumberColumn> Periods)? Unpivot(TableColumnRoles profile, int[] rows)
    {
        // A period's values can look like years or IDs by chance, so every number column is considered.
        var numbers = profile.Table.Columns.Select(profile.AsNumbers).OfType<NumberColumn>().ToList();
        if (numbers.Count < MinPeriods || Find(numbers) is not var (columns, headers, valueName))
        {
            return null;
        }

        var labels = profile.Table.Columns
            .Where(column => !columns.Exists(period => period.Name == column.Name))
            .Where(column => profile.RoleOf(column) is not (ColumnRole.Measure or ColumnRole.Total))
            .ToList();
        if (columns.Count * 2 < profile.Measures.Count || (headers is TextColumn && profile.Time is TimeColumn))
        {
            return null;
        }

        List<int> sourceRows = [], sourceColumns = [];
        List<double> values = [];
        foreach (var row in rows)
        {
            for (var index = 0; index < columns.Count; index++)
            {
                if (!columns[index].IsMissing(row))
                {
                    sourceRows.Add(row);
                    sourceColumns.Add(index);
                    values.Add(columns[index].Values.Span[row]);
                }
            }
        }

        var units = columns.Where(column => !column.IsBlank()).Select(column => column.Unit).Distinct().ToList();
        int[] taken = [.. sourceRows];
        if (values.Count == 0)
        {
            return null;
        }

        var longForm = new Table(
        [
            headers.Take([.. sourceColumns]),
            .. WithDistinctNames(labels, rows).Select(column => column.Take(taken)),
            new NumberColumn(valueName, values.ToArray()) { Unit = units is [var shared] ? shared : null },
        ]);
        return (longForm, columns);
    }

    /// <summary>Each row becomes a series. If the labels are not unique, repeated names get a number.</summary>
    private static List<Column> WithDistinctNames(List<Column> labels, int[] rows)
    {
        var texts = labels.OfType<TextColumn>().ToList();
        if (texts.Count == 0 || labels.Select(label => DistinctValues.Of(label, rows))
            .Aggregate((all, next) => all.Cross(next)).CountWithBlank == rows.Length)
        {
            return labels;
        }

        texts = [.. texts.OrderByDescending(text => DistinctValues.Of(text, rows).Count)];
        var (names, seen) = (new string?[texts[0].Length], new Dictionary<string, int>());
        foreach (var row in rows)
        {
            var name = texts.Select(text => text.Values.Span[row]).FirstOrDefault(text => text is not null)
                ?? "(blank)";
            var times = seen[name] = seen.GetValueOrDefault(name) + 1;
            names[row] = times == 1 ? name : $"{name} ({times})";
        }

        return [new TextColumn(texts[0].Name, names)];
    }

    /// <summary>Finds the period columns. Also returns their headers as a column, and the value's name.</summary>
    private static (List<NumberColumn> Columns, Column Headers, string ValueName)? Find(List<NumberColumn> numbers)
    {
        var dated = numbers.FindAll(column => PeriodText.Parse(column.Name) is not null);
        if (dated.Count >= MinPeriods)
        {
            return (dated, Text("Period", dated.Select(column => column.Name)), "Value");
        }

        var months = numbers.FindAll(column => CalendarNames.Month(column.Name) is not null);
        months = months.Count >= MinPeriods
            ? months
            : numbers.FindAll(column => CalendarNames.Positions([column.Name]) is not null);
        if (months.Count >= MinPeriods && CalendarNames.Positions(months.ConvertAll(column => column.Name)) is not null)
        {
            return (months, Text("Period", months.Select(column => column.Name)), "Value");
        }

        return Dates(numbers) ?? NamesWithYears(numbers);
    }

    private static (List<NumberColumn>, Column, string)? Dates(List<NumberColumn> numbers)
    {
        var dated = numbers
            .Select(column => (Column: column, IsDate: TimeScanner.TryParse(column.Name, out var time), Time: time))
            .Where(header => header.IsDate && header.Time.Shape != DateShape.None)
            .ToList();

        // Of the date orders that parse every header, choose the one that puts the dates closest together.
        var ticks = Enum.GetValues<DateOrder>()
            .Select(order => dated.Select(header => header.Time.TicksIn(order)).ToArray())
            .Where(dates => dates.Length >= MinPeriods && !dates.Contains(TimeColumn.Missing))
            .MinBy(dates =>
                AreMonths(dates) ? 0 : dates.Zip(dates.Skip(1), (from, to) => Math.Abs((double)to - from)).Sum());
        if (ticks is null)
        {
            return null;
        }

        var kind = Array.TrueForAll(ticks, time => time % TimeSpan.TicksPerDay == 0) ? TimeKind.Date : TimeKind.Local;
        return (dated.ConvertAll(header => header.Column), new TimeColumn("Date", ticks, kind), "Value");
    }

    /// <summary>The first of each month, read in the wrong order, would look like the first days of January.</summary>
    private static bool AreMonths(long[] dates) => Array.TrueForAll(dates, date => new DateTime(date).Day == 1);

    /// <summary>Headers such as <c>Sales 2021</c>, <c>Sales 2022</c> and <c>Sales 2023</c>.</summary>
    private static (List<NumberColumn>, Column, string)? NamesWithYears(List<NumberColumn> numbers)
    {
        var family = numbers
            .Where(column => Year().Count(column.Name) == 1)
            .GroupBy(column => Year().Replace(column.Name, "").Replace("()", "").Trim(' ', '_', '-', '.', ','))
            .FirstOrDefault(group => group.Count() >= MinPeriods && group.Key.Length > 0);
        return family is null
            ? null
            : ([.. family], Text("Period", family.Select(column => Year().Match(column.Name).Value)), family.Key);
    }

    private static TextColumn Text(string name, IEnumerable<string?> values) => new(name, values.ToArray());

    [GeneratedRegex("(?<![0-9])(?:1[89]|20)[0-9]{2}(?![0-9])")]
    private static partial Regex Year();
}
