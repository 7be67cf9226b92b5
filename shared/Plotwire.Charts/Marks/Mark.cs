namespace Plotwire.Charts;

/// <summary>Something drawn on a panel's axes.</summary>
internal abstract class Mark
{
    /// <summary>The <see cref="DrawCost"/> of a translucent fill over the whole plot.</summary>
    protected const double FillCost = 0.1;

    /// <summary>Widens the axes to hold the mark.</summary>
    public abstract void Measure(Axis x, Axis y);

    /// <summary>
    /// The drawing cost per pixel of the image, from 0 to about 1 for a line that covers every pixel. Marks that never
    /// overlap can leave this at 0.
    /// </summary>
    public virtual double DrawCost(Axis x, Axis y) => 0;

    public abstract void Draw(PlotArea plot);

    /// <summary>Writes the mark's own text, once every mark and axis has been drawn.</summary>
    public virtual void WriteLabels(PlotArea plot)
    {
    }
}
