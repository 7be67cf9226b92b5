using System.Globalization;
using System.Text.RegularExpressions;

namespace Plotwire.ProbeModules.Blackbox;

/// <summary>
/// Parses values in blackbox_exporter's syntax. Errors are FormatExceptions whose message completes "This field …".
/// </summary>
internal static partial class YamlScalars
{
    public static string OneOf(string text, IEnumerable<string> choices) => choices.Contains(text)
        ? text
        : throw new FormatException($"must be one of {string.Join(", ", choices)}");

    public static bool Boolean(string text) =>
        SettingsReader.ParseBoolean(text) ?? throw new FormatException("must be true or false");

    public static int Number(string text, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most
            ? number
            : throw new FormatException($"must be a whole number from {least} to {most}");

    public static TimeSpan Duration(string text) =>
        Durations.From(text) ?? throw new FormatException("must be a duration such as 500ms, 5s or 1m30s");

    /// <summary>A kilobyte is 1,024 bytes, as in blackbox_exporter.</summary>
    public static long Size(string text, int mostMegabytes)
    {
        var match = SizeParts().Match(text);
        var bytes = match.Success
            ? double.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture)
                * Math.Pow(1024, match.Groups["unit"].Value switch { "K" => 1, "M" => 2, "G" => 3, _ => 0 })
            : double.NaN;
        var rule = $"must be a size such as 512KB, and at most {mostMegabytes}MB";
        return bytes <= (long)mostMegabytes << 20
            ? (long)bytes
            : throw (match.Success ? new UnsupportedValueException(rule) : new FormatException(rule));
    }

    /// <summary>What HTTP allows as a method or as a header's name.</summary>
    public static bool IsToken(string text) =>
        text.Length > 0 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "!#$%&'*+-.^_`|~".Contains(letter));

    public static string OneLine(string text) =>
        text.Any(letter => char.IsControl(letter) && letter != '\t')
            ? throw new FormatException("must be one line")
            : text;

    [GeneratedRegex(@"^(?<count>[0-9]{1,12}(\.[0-9]{1,9})?)((?<unit>[KMG])i?B|B)?\z", RegexOptions.ExplicitCapture)]
    private static partial Regex SizeParts();
}
