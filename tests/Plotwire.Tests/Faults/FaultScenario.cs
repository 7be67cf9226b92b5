namespace Plotwire.Tests.Faults;

public enum FaultScenario
{
    LargeJobWhoseReceiverFailsOnce,
    InvalidJobFromTheTopic,
    JobWhosePriceSourceStaysDown,
    MergedUploadWithAChart,
}

/// <summary>A failure of one port call, before or after the call takes effect.</summary>
internal sealed record PortFault(string Call, bool IsAfter)
{
    public override string ToString() => $"failure {(IsAfter ? "after" : "before")} \"{Call}\"";
}

/// <summary>What one run of a scenario has produced, once no work is left.</summary>
internal sealed record FaultOutcome
{
    public required int InjectedFaults { get; init; }

    /// <summary>Null if the scenario sends no HTTP request.</summary>
    public required int? FirstHttpStatus { get; init; }

    public required int Revisions { get; init; }

    /// <summary>The new objects in the charts bucket.</summary>
    public required long StoredOutcomes { get; init; }

    public required int DistinctCallbacks { get; init; }

    /// <summary>The calls with a <c>webhook-id</c> that the receiver had already seen.</summary>
    public required int RepeatedCallbacks { get; init; }

    /// <summary>Each different status and error code that the revisions and the callbacks report.</summary>
    public required string Result { get; init; }

    public required UploadOutcome? Upload { get; init; }
}

/// <summary>A retry may publish a row or a summary again with the same ID, so each ID is counted once.</summary>
internal sealed record UploadOutcome(int DatasetRows, int PublishedRows, int Summaries);
