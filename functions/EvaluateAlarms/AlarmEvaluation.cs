using Plotwire.Alarms;
using Plotwire.Alarms.Storage;
using Plotwire.Core.Documents;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>One alarm on its way through one round.</summary>
internal sealed class AlarmEvaluation(Stored<Alarm> stored)
{
    public Stored<Alarm> Stored => stored;

    public Alarm Alarm => stored.Value;

    public AlarmRule Rule { get; } = AlarmRule.Read(stored.Value.Definition);

    /// <summary>What the round has made of it so far.</summary>
    public AlarmState State { get; set; } = stored.Value.State;

    /// <summary>Without this its state stays as it is, and only its outbox is seen to.</summary>
    public bool IsJudged { get; set; }

    /// <summary>Storing or sending failed, or someone else has changed it. It is left to the next round.</summary>
    public bool IsDropped { get; set; }
}
