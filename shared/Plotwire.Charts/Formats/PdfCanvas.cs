namespace Plotwire.Charts;

/// <summary>One page of vectors and selectable text, as large as the image would be at 96 pixels an inch.</summary>
internal sealed class PdfCanvas : SkiaCanvas
{
    private const float PointsPerPixel = 72f / 96;

    // A PDF has no pixels to snap to. A fine grid keeps bars evenly spaced.
    private const float FineGrid = 8;

    private readonly SKDynamicMemoryWStream file = new();
    private readonly SKDocument document;

    public PdfCanvas(CanvasSetup setup)
        : base(FineGrid)
    {
        var about = SKDocumentPdfMetadata.Default with
        {
            Title = setup.Title,
            Subject = setup.Description,
            Creator = "Plotwire",
        };
        document = SKDocument.CreatePdf(file, about);

        var zoom = setup.Size.Scale * PointsPerPixel;
        Target = document.BeginPage(setup.Size.Width * zoom, setup.Size.Height * zoom);
        Target.DrawColor(setup.Background, SKBlendMode.SrcOver);
        Target.Scale(zoom);
        Target.Save();
    }

    protected override SKCanvas Target { get; }

    public override byte[] Finish()
    {
        document.EndPage();
        document.Close();
        using var data = file.DetachAsData();
        return data.ToArray();
    }

    public override void Dispose()
    {
        Target.Dispose();
        document.Dispose();
        file.Dispose();
        base.Dispose();
    }
}
