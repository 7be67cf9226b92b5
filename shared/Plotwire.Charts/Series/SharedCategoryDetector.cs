namespace Plotwire.Charts;

/// <summary>Distinguishes labels that a job's groups share, such as months, from per-record text.</summary>
internal static class SharedCategoryDetector
{
    /// <summary>Above this count, labels that repeat in a group are per-record text, such as customers.</summary>
    private const int MaxMerged = 60;

    /// <summary>Whether most of the labels come in more than one group.</summary>
    public static bool AreShared(TextColumn labels, ChartRequest request)
    {
        var rows = request.Rows;
        var groups = RowGroups.Of(request.Columns.Group, rows, request, "group");
        var pairs = groups.OfRow.Select((group, place) => (Label: labels.Values.Span[rows[place]] ?? "", group))
            .ToHashSet();
        var groupCounts = pairs.CountBy(pair => pair.Label).Select(label => label.Value).ToList();
        return groupCounts.Count(count => count > 1) * 2 > groupCounts.Count
            && (groupCounts.Count <= MaxMerged || pairs.Count == rows.Count);
    }
}
