using HarfBuzzSharp;

namespace Plotwire.Charts;

/// <summary>A bundled font, opened on first use and kept for the life of the process.</summary>
internal sealed class Typeface
{
    private readonly Lazy<(Font Font, int UnitsPerEm)> shaper;
    private readonly Lazy<SKTypeface> outlines;

    private Typeface(string file)
    {
        shaper = new(() => OpenShaper(file));
        outlines = new(() => OpenOutlines(file));
        IsBold = !file.Contains("Regular", StringComparison.Ordinal);
    }

    public bool IsBold { get; }

    public Font Shaper => shaper.Value.Font;

    public int UnitsPerEm => shaper.Value.UnitsPerEm;

    public SKTypeface Outlines => outlines.Value;

    private static Typeface[] Inter { get; } = [new("Inter-Regular.ttf"), new("Inter-SemiBold.ttf")];

    private static Typeface[] Arabic { get; } = [new("NotoSansArabic-Regular.ttf"), new("NotoSansArabic-Bold.ttf")];

    private static Typeface[] Hebrew { get; } = [new("NotoSansHebrew-Regular.ttf"), new("NotoSansHebrew-Bold.ttf")];

    private static Typeface Chinese { get; } = new("NotoSansSC-Regular.otf");

    private static Typeface Japanese { get; } = new("NotoSansJP-Regular.otf");

    private static Typeface Korean { get; } = new("NotoSansKR-Regular.otf");

    public static Typeface Main(bool bold) => Inter[bold ? 1 : 0];

    /// <summary>The font that draws a character, or null. Only fonts that may hold it are opened.</summary>
    /// <param name="character">The code point.</param>
    /// <param name="bold">Whether the text is bold.</param>
    /// <param name="japanese">Whether the text holds kana, so that its ideographs take their Japanese forms.</param>
    public static Typeface? For(int character, bool bold, bool japanese)
    {
        var weight = bold ? 1 : 0;
        Typeface[] candidates = character switch
        {
            _ when IsHebrew(character) => [Hebrew[weight]],
            _ when IsArabic(character) => [Arabic[weight]],
            (>= 0x1100 and < 0x1200) or (>= 0x3130 and < 0x3190) or (>= 0xAC00 and < 0xD800) => [Korean],
            < 0x2460 => [Inter[weight]],
            < 0x3000 or 0xFFFD => [Inter[weight], Chinese],
            < 0x10000 => japanese ? [Japanese, Chinese] : [Chinese, Japanese],
            _ => [],
        };
        return Array.Find(candidates, typeface => typeface.Has(character));
    }

    public static bool IsHebrew(int character) => character is (>= 0x590 and < 0x600) or (>= 0xFB1D and < 0xFB50);

    public static bool IsArabic(int character) =>
        character is (>= 0x600 and < 0x900) or (>= 0xFB50 and < 0xFE00) or (>= 0xFE70 and < 0xFF00);

    public static byte[] ReadFile(string file)
    {
        using var stream = Open(file);
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    public bool Has(int character) => Shaper.TryGetGlyph(character, out _);

    private static UnmanagedMemoryStream Open(string file) =>
        (UnmanagedMemoryStream)typeof(Typeface).Assembly.GetManifestResourceStream(file)!;

    /// <summary>Resources are memory-mapped with the assembly, so only the pages in use are read.</summary>
    private static unsafe (nint Address, int Length) Locate(string file)
    {
        using var stream = Open(file);
        return ((nint)stream.PositionPointer, (int)stream.Length);
    }

    private static (Font, int) OpenShaper(string file)
    {
        var (address, length) = Locate(file);
        using var blob = new Blob(address, length, MemoryMode.ReadOnly);
        using var face = new Face(blob, 0);
        var font = new Font(face);
        font.SetFunctionsOpenType();
        return (font, face.UnitsPerEm);
    }

    private static SKTypeface OpenOutlines(string file)
    {
        var (address, length) = Locate(file);
        using var data = SKData.Create(address, length);
        return SKTypeface.FromData(data);
    }
}
