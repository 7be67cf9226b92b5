using System.Text;
using System.Xml.Linq;
using CsCheck;

namespace Plotwire.Charts.Tests;

public sealed class AnyJobTests
{
    private static readonly string[] TimeTypes = ["candlestick", "line", "bar"];

    /// <summary>Set the environment variable CsCheck_Iter to run more iterations.</summary>
    private static long Iterations(long usual) => Math.Max(usual, Check.Iter);

    [Fact]
    public void Any_job_that_passes_Check_renders_a_valid_image() => ForRandomJobs(600, (spec, data) =>
    {
        var image = ChartRenderer.Render(spec, data);

        Assert.EndsWith(".", image.AltText);
        Assert.DoesNotContain("NaN", image.AltText);
        if (image.ContentType == "image/svg+xml")
        {
            var shapes = XDocument.Parse(Encoding.UTF8.GetString(image.Bytes.Span)).Descendants().Attributes();
            var numbers = shapes.Where(shape => shape.Name.LocalName is "d" or "points" or "x" or "y" or "cx" or "cy");
            Assert.DoesNotContain(numbers, shape => shape.Value.Contains("NaN") || shape.Value.Contains("Infinity"));
        }
        else if (image.ContentType == "image/png")
        {
            Assert.Equal(image.Width * image.Height * 4, Decode(image.Bytes).Data.Length);
        }
    });

    [Fact]
    public void No_label_overlaps_or_is_cut_and_no_point_leaves_its_axes() => ForRandomJobs(2000, (spec, data) =>
    {
        using var drawing = new RecordingCanvas(spec, data);

        drawing.AssertLabelsFit();
        var points = drawing.Lines.SelectMany(line => line.Points).Concat(drawing.Dots).ToList();
        Assert.DoesNotContain(points, point => !float.IsFinite(point.X + point.Y));
        Assert.DoesNotContain(drawing.Rects, rect => !float.IsFinite(rect.Box.Width + rect.Box.Height));

        var isPlain = spec is { Indicators: null, Annotations: [], Axes.Y: { Min: null, Max: null } };
        if (isPlain && spec.Type is LineChart or ScatterChart && drawing.Clips is [var plot])
        {
            bool IsLegendKey(SKPoint point) =>
                point.Y < plot.Top && drawing.Labels.Exists(label => Math.Abs(label.Box.MidY - point.Y) < 3);

            Assert.DoesNotContain(points, point => !plot.Contains(point) && !IsLegendKey(point));
        }
    });

    [Fact]
    public void Every_finite_value_lies_inside_its_axis_among_distinct_labels()
    {
        var anyValue = Gen.OneOf(Gen.Double, Gen.Double[-1e6, 1e6], Gen.Double[0.0000391, 0.0000396], Gen.Const(50.0));
        Gen.Select(anyValue.Array[1, 3], Gen.Bool, Gen.Bool, Gen.Int[150, 1500]).Sample(
            (values, log, fromZero, length) =>
            {
                var axis = new NumberAxis(new AxisSettings { Name = "y", Log = log }) { FromZero = fromZero };
                axis.Include(Extent.Of(values));
                axis.ResolveScale(new WarningList());
                var page = new ChartPage(null!, ImageSize.Default, Theme.Light, new WarningList());

                var (_, scale, ticks, _, _) = axis.Fit(new AxisSpace(page, length, 0, Depth: 400, IsHorizontal: false));

                Assert.All(
                    values.Where(double.IsFinite), value => Assert.InRange(scale.Map(value), -0.01f, length + 0.01f));
                Assert.NotEmpty(ticks);
                Assert.Distinct(ticks.Select(tick => tick.Text));
            },
            iter: Iterations(5000));
    }

    [Fact]
    public void Every_axis_has_labels_at_common_sizes() =>
        Gen.Select(
            Gen.Int[2, 3000], Gen.Int[400, 2000], Gen.Int[225, 1200], Gen.Int[0, 2].Select(i => TimeTypes[i])).Sample(
            (days, width, height, type) =>
            {
                var job = $"'type': '{type}', 'width': {width}, 'height': {height}, 'title': 'Prices'";

                using var drawing = Draw(job, Generated.Prices(days, seed: width));

                Assert.Contains("Prices", drawing.Texts);
                Assert.InRange(drawing.BottomTexts.Count, 2, 50);
                Assert.InRange(drawing.SideTexts().Count, 2, 40);
            },
            iter: Iterations(150));

    [Fact]
    public void A_histograms_counts_sum_to_the_number_of_finite_values() =>
        Gen.Select(
            Gen.OneOf(
                Gen.Double.Array[1, 50],
                Gen.Double[-5, 5].Array[1, 500],
                Gen.Int[0, 30].Select(i => i / 10.0).Array[1, 90]),
            Gen.Int[0, 60])
            .Where((values, _) => values.Any(double.IsFinite))
            .Sample(
                (values, bins) =>
                {
                    var job = "'type': 'histogram'" + (bins % 2 == 1 ? $", 'bins': {bins}" : "");

                    using var drawing = Draw(job, new ChartData(new Table(Generated.Column("values", values))));

                    var mark = (BinMark)drawing.Axes.Main.Marks[0].Mark;
                    Assert.Equal(values.Count(double.IsFinite), mark.Counts.Sum());
                },
                iter: Iterations(1000));

    [Fact]
    public void Downsampling_a_dense_line_keeps_every_spike() =>
        Gen.Select(Gen.Int[3000, 60_000], Gen.Int[100, 1200], Gen.Int).Sample(
            (count, width, seed) =>
            {
                var random = new Random(seed);
                double[] ys =
                [
                    .. Enumerable.Range(0, count).Select(_ => random.Next(20) == 0 ? double.NaN : random.NextDouble()),
                ];
                int[] spikes = [0, (count / 3) + random.Next(99), (count * 2 / 3) + random.Next(99), count - 1];
                Array.ForEach(spikes, spike => ys[spike] = random.Next(2) == 0 ? -9 : 9);
                var (x, y) = (new AxisScale(0, count - 1, 0, width), new AxisScale(-10, 10, 500, 0));

                var line = Polyline.Build(NumberWriter.Sequence(count), ys, x, y, density: 1);

                var points = Enumerable.Range(0, line.SegmentCount).SelectMany(i => line[i].ToArray()).ToList();
                Assert.InRange(points.Count, width, (width * 3) + 8);
                Assert.All(
                    spikes,
                    spike =>
                        Assert.Contains(
                            points, point => point.Y == y.Map(ys[spike]) && Math.Abs(point.X - x.Map(spike)) <= 1));
            },
            iter: Iterations(60));

    /// <summary>Runs one job per seed. Each job must fail with a ChartException, or pass the test.</summary>
    private static void ForRandomJobs(int usual, Action<ChartSpec, ChartData[]> test)
    {
        var drawn = 0;
        Parallel.For(0, (int)Iterations(usual), new ParallelOptions { MaxDegreeOfParallelism = 2 }, seed =>
        {
            var job = new RandomJob(seed);
            var failure = Record.Exception(() =>
            {
                var spec = Spec(job.ToString());
                if (Record.Exception(() => ChartRenderer.Check(spec, job.Data)) is not ChartException)
                {
                    test(spec, job.Data);
                    Interlocked.Increment(ref drawn);
                }
            });
            Assert.True(failure is null, $"Seed {seed}: {job}\n{failure}");
        });

        Assert.True(drawn > usual / 2, $"Only {drawn} jobs were drawn.");
    }
}
