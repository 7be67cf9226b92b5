using System.Globalization;
using Plotwire.Core.Egress;

namespace Plotwire.Core.Configuration;

/// <summary>Reads typed settings from the environment. Collects all errors, to report them together.</summary>
internal sealed class SettingsReader(Func<string, string?> environment)
{
    private static readonly (string Suffix, long Bytes)[] SizeUnits =
        [("KB", 1L << 10), ("MB", 1L << 20), ("GB", 1L << 30), ("", 1)];

    private readonly List<string> _errors = [];

    public string? Text(string name) => environment(name)?.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>
    /// Reads a setting through <paramref name="parse"/>, which throws <see cref="FormatException"/> to refuse it.
    /// </summary>
    public T Parsed<T>(string name, T fallback, Func<string, T> parse)
    {
        try
        {
            return Text(name) is { } text ? parse(text) : fallback;
        }
        catch (FormatException fault)
        {
            _errors.Add($"{name}: {fault.Message}");
            return fallback;
        }
    }

    public bool Boolean(string name) => Parsed(name, false, text => ParseBoolean(text)
        ?? throw new FormatException($"'{text}' is neither true nor false."));

    public int Count(string name, int fallback) => Parsed(name, fallback, text =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count > 0
            ? count
            : throw new FormatException($"'{text}' is not a positive whole number."));

    public long Size(string name, long fallback) => Parsed(name, fallback, text =>
    {
        var (suffix, bytes) = SizeUnits.First(unit => text.EndsWith(unit.Suffix, StringComparison.OrdinalIgnoreCase));
        return uint.TryParse(text[..^suffix.Length], CultureInfo.InvariantCulture, out var count) && count > 0
            ? count * bytes
            : throw new FormatException($"'{text}' is not a size such as 4096, 256KB or 30MB.");
    });

    public TimeSpan Duration(string name, TimeSpan fallback) => Parsed(name, fallback, text =>
        Durations.Parse(text) is { Ticks: > 0 } duration ? duration : throw new FormatException("It cannot be zero."));

    /// <summary>An http or https URL, without its trailing slash. It may hold a secret, so errors omit it.</summary>
    public string? Url(string name) => Parsed<string?>(name, null, text =>
        WebUrl.Parse(text) is not null
            ? text.TrimEnd('/')
            : throw new FormatException("It is not an http or https URL."));

    public void ThrowIfInvalid()
    {
        if (_errors.Count > 0)
        {
            throw new SettingsException(string.Join(Environment.NewLine, _errors));
        }
    }

    public static bool? ParseBoolean(string text) => text.ToLowerInvariant() switch
    {
        "true" or "1" or "yes" or "on" => true,
        "false" or "0" or "no" or "off" => false,
        _ => null,
    };
}

/// <summary>The process cannot start as it is configured. The message says what to change.</summary>
internal sealed class SettingsException(string message) : Exception(message);
