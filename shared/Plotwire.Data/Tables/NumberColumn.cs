namespace Plotwire.Data;

/// <summary>A column of numbers.</summary>
public sealed class NumberColumn(string name, ReadOnlyMemory<double> values) : Column(name)
{
    /// <summary>The values. A missing one is <see cref="double.NaN"/>.</summary>
    public ReadOnlyMemory<double> Values { get; } = values;

    /// <inheritdoc/>
    public override int Length => Values.Length;

    /// <summary>The unit that every cell had, if they had one.</summary>
    internal ColumnUnit? Unit { get; init; }

    internal override long EstimatedBytes => (long)Length * sizeof(double);

    internal override bool IsMissing(int row) => double.IsNaN(Values.Span[row]);

    internal override NumberColumn Rearrange(ReadOnlySpan<int> rows) =>
        new(Name, Rearrange(Values, rows)) { Unit = Unit };

    internal override NumberColumn Take(ReadOnlySpan<int> rows) => new(Name, Take(Values.Span, rows)) { Unit = Unit };

    internal override NumberColumn Named(string name) => new(name, Values) { Unit = Unit };
}
