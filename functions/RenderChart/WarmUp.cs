using Plotwire.Charts;
using Plotwire.Core.Events;
using Plotwire.Data;
using Plotwire.Datasets;

namespace Plotwire.Functions.RenderChart;

/// <summary>
/// A process's first job loads Skia, HarfBuzz and the fonts, and compiles code that cannot be compiled ahead of time.
/// Drawing a dummy chart does that in the background, while the host starts and the first job waits for Firestore.
/// </summary>
internal static class WarmUp
{
    private const int Bars = 30;

    public static void Start() => _ = Task.Factory.StartNew(
        () =>
        {
            PrepareJson();
            Draw();
        },
        TaskCreationOptions.LongRunning);

    private static void PrepareJson() => _ = (
        EventJson.Default.MessagePublishedData,
        Ids.Of("rehearsal"),
        CoreJson.Default.ClaimRecord,
        CoreJson.Default.Job,
        DatasetJson.Default.Dataset);

    private static void Draw()
    {
        var days = new long[Bars];
        var (lows, highs) = (new double[Bars], new double[Bars]);
        for (var bar = 0; bar < Bars; bar++)
        {
            days[bar] = DateTime.UnixEpoch.AddDays(bar).Ticks;
            (lows[bar], highs[bar]) = (bar + 1, bar + 3);
        }

        var prices = new Table(
            new TimeColumn("time", days, TimeKind.Date),
            new NumberColumn("open", lows),
            new NumberColumn("high", highs),
            new NumberColumn("low", lows),
            new NumberColumn("close", highs),
            new NumberColumn("volume", highs));
        var spec = ChartSpec.Parse(JsonElement.Parse("""{"chart_type": "financial_candlestick"}"""));
        ChartRenderer.Render(spec, new ChartData(prices, "Rehearsal"));
    }
}
