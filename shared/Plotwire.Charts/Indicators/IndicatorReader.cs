using System.Globalization;

namespace Plotwire.Charts;

/// <summary>Reads indicators as "sma:20", "SMA(20)", "macd:12,26,9" or {"type": "sma", "period": 20}.</summary>
internal static class IndicatorReader
{
    public const int MaxCount = 16;
    public const int MaxPeriod = 5000;

    public static IReadOnlyList<IndicatorType> Kinds { get; } =
    [
        new("sma ma mav moving_average", [Period(20)], a => new Sma((int)a[0])),
        new("ema", [Period(20)], a => new Ema((int)a[0])),
        new("bollinger bb bbands boll bollinger_bands", [Period(20), Deviations], a => new Bollinger((int)a[0], a[1])),
        new("vwap", [], _ => new Vwap()),
        new("rsi", [Period(14)], a => new Rsi((int)a[0])),
        new("macd", [Fast, Slow, Signal(9)], a => new Macd((int)a[0], (int)a[1], (int)a[2])),
        new("atr", [Period(14)], a => new Atr((int)a[0])),
        new("stochastic stoch", [Period(14), Signal(3), Smooth], a => new Stochastic((int)a[0], (int)a[1], (int)a[2])),
    ];

    private static IndicatorParameter Deviations =>
        new(["deviations", "std_dev", "std", "multiplier"], 2, IsPeriod: false);

    private static IndicatorParameter Fast => new(["fast", "fast_period"], 12);

    private static IndicatorParameter Slow => new(["slow", "slow_period"], 26);

    private static IndicatorParameter Smooth => new(["smooth"], 1);

    public static List<Indicator>? Read(OptionReader job) =>
        job.Find("indicators", "indicator", "studies", "overlays", "mav", "moving_averages") is not { } list ? null
        : list.IsFalse || list.Is("none", "") ? []
        : [.. list.Items(MaxCount, "indicators").Select(ReadOne).Distinct()];

    /// <summary>A bare number is the period of a simple average.</summary>
    private static Indicator ReadOne(JobOption item) =>
        item.IsObject ? ReadObject(item)
        : item.IsNumber ? new Sma(item.Count(1, MaxPeriod, "bars"))
        : ReadText(item);

    private static IndicatorParameter Period(int defaultValue) => new(["period", "length", "window"], defaultValue);

    private static IndicatorParameter Signal(int defaultValue) => new(["signal", "signal_period", "d"], defaultValue);

    private static Indicator ReadText(JobOption item)
    {
        var text = item.Text().Trim();
        var nameLength = text.TakeWhile(letter => char.IsAsciiLetter(letter) || letter is '_' or ' ').Count();
        var kind = Find(text[..nameLength], item);

        // A hyphen directly after the name separates the name from the number. Anywhere else it is a minus sign.
        var rest = text[nameLength..].TrimStart('-');
        var arguments = rest.Split([':', ',', '(', ')', ' ', '_', '/'], StringSplitOptions.RemoveEmptyEntries);
        if (arguments.Length > kind.Parameters.Length)
        {
            throw item.Invalid($"like \"{kind.Example}\"");
        }

        double Value(IndicatorParameter parameter, int i) =>
            i >= arguments.Length ? parameter.Default
            : double.TryParse(arguments[i], CultureInfo.InvariantCulture, out var number)
                ? parameter.Check(number, item)
            : throw item.Invalid($"like \"{kind.Example}\"");

        return kind.Make([.. kind.Parameters.Select(Value)]);
    }

    private static Indicator ReadObject(JobOption item)
    {
        var fields = item.Fields();
        var type = fields.Require("type", "name", "kind", "indicator");
        var kind = Find(type.Text(), type);
        var indicator = kind.Make(Array.ConvertAll(
            kind.Parameters,
            parameter => fields.Find(parameter.Names) is { } given
                ? parameter.Check(given.Number(), given)
                : parameter.Default));

        indicator = indicator with { Color = fields.Find("color", "colour") is { } color ? Colors.Read(color) : null };
        return indicator;
    }

    private static IndicatorType Find(string name, JobOption option) =>
        Kinds.FirstOrDefault(kind => NameMatcher.Matches(name, kind.Names))
        ?? throw option.Invalid($"one of {string.Join(", ", Kinds.Select(kind => kind.Example))}");

    /// <param name="Spellings">The documented name and then its aliases, separated by spaces.</param>
    /// <param name="Parameters">The parameters, in the order that a job writes them.</param>
    /// <param name="Make">Creates the indicator from the parameter values.</param>
    public sealed record IndicatorType(
        string Spellings, IndicatorParameter[] Parameters, Func<double[], Indicator> Make)
    {
        public string[] Names => Spellings.Split(' ');

        public string Example =>
            $"{Names[0]}:{string.Join(',', Parameters.Select(parameter => parameter.Default))}".TrimEnd(':');
    }

    public sealed record IndicatorParameter(string[] Names, int Default, bool IsPeriod = true)
    {
        public double Check(double value, JobOption option) => (IsPeriod, value) switch
        {
            (true, > MaxPeriod) =>
                throw ChartException.Limit(option.Field, $"a period of {NumberWriter.Brief(value)}", MaxPeriod, "bars"),
            (true, >= 1) when double.IsInteger(value) => value,
            (false, > 0 and <= 10) => value,
            (true, _) => throw option.Invalid($"set to a whole {Names[0]} of at least 1"),
            (false, _) => throw option.Invalid($"set to {Names[0]} above 0 and up to 10"),
        };
    }
}
