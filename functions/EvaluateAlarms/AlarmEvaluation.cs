using Plotwire.Alarms;
using Plotwire.Alarms.Storage;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>The working state of one alarm during one evaluation round.</summary>
internal sealed class AlarmEvaluation(Stored<Alarm> stored)
{
    public Stored<Alarm> Stored => stored;

    public Alarm Alarm => stored.Value;

    public AlarmRule Rule { get; } = AlarmRule.Read(stored.Value.Definition);

    /// <summary>The alarm's state, with the changes that this round has made so far.</summary>
    public AlarmState State { get; set; } = stored.Value.State;

    /// <summary>If false, the alarm's state is left unchanged and only its outbox is sent.</summary>
    public bool IsEvaluated { get; set; }

    /// <summary>Set after a failed write or send, or a write conflict. The next round retries the alarm.</summary>
    public bool IsDeferred { get; set; }
}
