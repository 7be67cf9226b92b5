namespace Plotwire.Charts;

/// <summary>Collects warnings, and limits their number and length so that they fit in HTTP headers.</summary>
internal sealed class WarningList(params IEnumerable<string> earlier)
{
    public const int MaxCount = 20;
    public const int MaxLength = 300;

    private readonly List<string> lines = [.. earlier];

    public bool IsFull => lines.Count >= MaxCount;

    public void Add(string warning)
    {
        var line = PlainText.Clean(warning, MaxLength);
        if (!IsFull && !lines.Contains(line))
        {
            lines.Add(lines.Count == MaxCount - 1 ? "Further warnings are left out." : line);
        }
    }

    public IReadOnlyList<string> ToList() => [.. lines];
}
