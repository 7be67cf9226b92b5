using System.Globalization;

namespace Plotwire.Charts.Tests;

public sealed class AnyTableTests
{
    private static readonly (string Name, Func<Random, int, string> Cell)[] Kinds =
    [
        ("Date", (random, row) => $"{new DateTime(2024, 1, 1).AddDays(row):yyyy-MM-dd}"),
        ("Day", (random, row) => $"{new DateTime(2024, 1, 1).AddDays(random.Next(12)):yyyy-MM-dd}"),
        ("At", (random, row) => $"{new DateTime(2024, 1, 1).AddSeconds(random.Next(9_999_999)):s}Z"),
        ("Year", (random, row) => $"{2015 + random.Next(8)}"),
        ("Month", (random, row) => $"{1 + random.Next(12)}"),
        ("Period", (random, row) => $"{2020 + (row / 4 % 9)}Q{1 + (row % 4)}"),
        ("Weekday", (random, row) => $"{(DayOfWeek)random.Next(7)}"),
        ("Region", (random, row) => random.GetItems(["North", "South", "East", "Total"], 1)[0]),
        ("Country", (random, row) => $"Land {(char)('A' + random.Next(26))}{(char)('a' + random.Next(4))}"),
        ("Name", (random, row) => $"Item {(char)('A' + (row % 26))}{(char)('a' + (row / 26 % 26))}"),
        ("Order ID", (random, row) => $"{70_000 + row}"),
        ("Amount", (random, row) => $"{(random.NextDouble() - 0.3) * 500:F2}"),
        ("Rate", (random, row) => $"{random.NextDouble() * 100:F1}%"),
        ("Visits", (random, row) => $"{random.Next(2_000_000)}"),
        ("Duration", (random, row) => $"{TimeSpan.FromSeconds(random.Next(9000))}"),
        ("2021", (random, row) => $"{random.Next(90)}"),
        ("2022", (random, row) => $"{random.Next(90)}"),
        ("2023", (random, row) => $"{random.Next(90)}"),
    ];

    [Fact]
    public void A_job_with_no_options_draws_any_table()
    {
        for (var seed = 0; seed < 1500; seed++)
        {
            var lines = Lines(new Random(seed), missing: seed % 3 * 0.2);

            var error = Record.Exception(() => Draw("", DrawnValues.Csv(string.Join('\n', lines))).Dispose());

            Assert.True(error is null or TableException, $"Seed {seed}, {lines[0]}: {error}");
        }
    }

    [Fact]
    public void Reordering_the_rows_changes_no_value_drawn()
    {
        var compared = 0;
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            var lines = Lines(random, missing: 0);
            var before = Values(lines);
            random.Shuffle(lines.AsSpan(1));

            Assert.True(before.SequenceEqual(Values(lines)), $"Seed {seed}: {lines[0]}");
            compared += before.Count > 0 ? 1 : 0;
        }

        Assert.InRange(compared, 300, 600);
    }

    [Fact]
    public void Every_series_and_category_is_named_or_warned_of()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            string[] Names(char stem, int most) =>
                [.. Enumerable.Range(0, random.Next(2, most)).Select(n => new string(stem, random.Next(1, 14)) + n)];
            var (places, series) = (Names('p', 60), Names('s', 14));
            var rows = places.SelectMany(place => series.Select(one => $"{place},{one},{random.Next(1, 99)}"));
            var job = $"'type': '{(seed % 2 == 0 ? "bar" : "hbar")}', 'x': 'p', 'group': 's', 'y': 'v', "
                + $"'width': {random.Next(300, 1400)}, 'height': {random.Next(200, 900)}";

            using var drawing = Draw(job, DrawnValues.Csv($"p,s,v\n{string.Join('\n', rows)}"));

            var warnings = string.Concat(drawing.Warnings);
            Assert.True(places.All(drawing.Texts.Contains) || warnings.Contains("category name"), $"Seed {seed}");
            Assert.True(series.All(drawing.Texts.Contains) || warnings.Contains("legend"), $"Seed {seed}");
        }
    }

    [Fact]
    public void Every_label_parses_back_to_its_value_within_its_precision()
    {
        ColumnUnit?[] units = [null, ColumnUnit.Percent, new(Prefix: "$"), new(Suffix: " kg")];
        for (var seed = 0; seed < 3000; seed++)
        {
            var random = new Random(seed);
            var (size, centre) = (Math.Pow(10, random.Next(-4, 13)), seed % 5 == 0 ? 100 : 0);
            var values = Enumerable.Range(0, 6)
                .Select(_ => centre - (Math.Round(random.NextDouble() - 0.2, random.Next(1, 9)) * size))
                .ToArray();
            var unit = units[seed % units.Length];
            foreach (var format in ValueFormat.Of(values, unit).AndShorter())
            {
                Assert.All(values, value => AssertLabelMatches(format.Write(value), value, unit));
            }
        }
    }

    private static void AssertLabelMatches(string label, double value, ColumnUnit? unit)
    {
        var digits = string.Concat(label.Where(sign => char.IsAsciiDigit(sign) || sign == '.'));
        var scale = Math.Pow(1000, "KMBT".IndexOf(label.FirstOrDefault("KMBT".Contains, ' ')) + 1);
        var read = double.Parse(digits, CultureInfo.InvariantCulture) * scale * (label.Contains('−') ? -1 : 1);
        var step = scale * Math.Pow(10, digits.Contains('.') ? digits.IndexOf('.') + 1 - digits.Length : 0);
        var isTrue = label[0] == '<' ? value < read && read - value <= step
            : label[0] == '>' ? value > read && value - read <= step
            : Math.Abs(read - value) <= step * 0.5001 && (read != 0 || value == 0)
                && (read != 100 || unit != ColumnUnit.Percent || value >= 100);
        Assert.True(isTrue, $"{value:R} is labelled {label}");
    }

    private static string[] Lines(Random random, double missing)
    {
        var kinds = Kinds.OrderBy(_ => random.Next()).Take(random.Next(1, 7)).ToList();
        return
        [
            string.Join(',', kinds.Select(kind => kind.Name)),
            .. Enumerable.Range(0, random.GetItems([1, 2, 5, 20, 150], 1)[0]).Select(row =>
                string.Join(',', kinds.Select(kind => random.NextDouble() < missing ? "" : kind.Cell(random, row)))),
        ];
    }

    /// <summary>The series' values in order of size, or none for a chart that has no series.</summary>
    private static List<(string Series, double Value)> Values(string[] lines)
    {
        var data = DrawnValues.Csv(string.Join('\n', lines));
        var request = new ChartRequest(Spec(""), [data]);
        return request.Recommendation?.Kind is not (ChartKind.Line or ChartKind.Bar) ? [] :
        [
            .. DrawnValues.Set("", data).Series
                .SelectMany(series => series.Ys.ToArray().Select(value => (series.Name, Math.Round(value, 6))))
                .Order(),
        ];
    }
}
