namespace Plotwire.Monitoring;

/// <summary>The settings of the monitor module. docs/settings.md describes each.</summary>
internal sealed class MonitorSettings
{
    /// <exception cref="SettingsException">A setting cannot be read.</exception>
    public MonitorSettings(Settings settings)
    {
        var read = new SettingsReader(settings.Environment);
        PointRetention = read.Duration("PLOTWIRE_POINT_RETENTION", TimeSpan.FromDays(8));
        RollupRetention = read.Duration("PLOTWIRE_ROLLUP_RETENTION", TimeSpan.FromDays(400));
        AlarmInterval = read.Duration("PLOTWIRE_ALARM_INTERVAL", TimeSpan.FromSeconds(2));
        read.ThrowIfInvalid();
    }

    public TimeSpan PointRetention { get; }

    public TimeSpan RollupRetention { get; }

    /// <summary>The pause between two rounds of alarms under <c>serve</c>.</summary>
    public TimeSpan AlarmInterval { get; }
}
