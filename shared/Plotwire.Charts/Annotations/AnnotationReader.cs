namespace Plotwire.Charts;

/// <summary>Reads a job's <c>annotations</c>, and the short lists <c>hlines</c> and <c>vlines</c>.</summary>
internal static class AnnotationReader
{
    public const int MaxCount = 500;

    public delegate Annotation AnnotationFactory(string field, OptionReader fields);

    public static IReadOnlyList<(string[] Names, AnnotationFactory Read)> Kinds { get; } =
    [
        (["hline", "horizontal_line", "horizontal", "threshold", "level"], LevelLine.Horizontal),
        (["vline", "vertical_line", "vertical", "event"], LevelLine.Vertical),
        (["trend", "trend_line", "line", "segment"], (field, fields) => new TrendLine(field, fields)),
        (["range", "shade", "shaded_range", "band", "region"], (field, fields) => new ShadedRange(field, fields)),
        (["buy", "buy_marker", "long"], (field, fields) => new TradeMarker(field, fields, isBuy: true)),
        (["sell", "sell_marker", "short"], (field, fields) => new TradeMarker(field, fields, isBuy: false)),
        (["marker", "trade", "signal"], (field, fields) => new TradeMarker(field, fields, isBuy: null)),
        (["note", "text", "text_note", "label"], (field, fields) => new TextNote(field, fields)),
    ];

    public static List<Annotation> Read(OptionReader job)
    {
        List<JobOption> Items(string name) => job.Find(name)?.Items(MaxCount, "annotations") ?? [];

        return
        [
            .. Items("annotations").ConvertAll(item => ReadObject(item, null)),
            .. Items("hlines").ConvertAll(item => ReadLine(item, onY: true)),
            .. Items("vlines").ConvertAll(item => ReadLine(item, onY: false)),
        ];
    }

    /// <summary>Reads the x of a point from <c>x</c> or one of its aliases.</summary>
    public static AnnotationCoordinate RequireX(OptionReader fields) =>
        AnnotationCoordinate.Read(fields.Require("x", "date", "time", "at"));

    public static AnnotationCoordinate? FindY(OptionReader fields) =>
        AnnotationCoordinate.Read(fields.Find("y", "price", "value"));

    private static Annotation ReadLine(JobOption item, bool onY) => item.IsObject
        ? ReadObject(item, onY ? LevelLine.Horizontal : LevelLine.Vertical)
        : new LevelLine(item.Field, new AnnotationStyle(), AnnotationCoordinate.Read(item), onY);

    private static Annotation ReadObject(JobOption item, AnnotationFactory? read)
    {
        var fields = item.Fields();
        if (read is null)
        {
            var type = fields.Require("type", "kind");
            read = Kinds.FirstOrDefault(kind => type.Is(kind.Names)).Read
                ?? throw type.Invalid($"one of {string.Join(", ", Kinds.Select(kind => kind.Names[0]))}");
        }

        var annotation = read(item.Field, fields);
        return annotation;
    }
}
