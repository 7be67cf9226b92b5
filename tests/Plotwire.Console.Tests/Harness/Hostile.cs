namespace Plotwire.WebConsole.Tests.Harness;

/// <summary>Text that does harm if it is treated as markup, a path, a query or a command.</summary>
internal static class Hostile
{
    public const string Markup = "<img src=x onerror=alert(1)><svg onload=alert(2)>";

    public const string Name = $"\"'>{Markup} #?&%2F$(id)`id`/株価";

    public static string Long { get; } = new('W', 120);
}
