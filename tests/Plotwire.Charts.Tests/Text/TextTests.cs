namespace Plotwire.Charts.Tests;

public sealed class TextTests
{
    [Theory]
    [InlineData("AAPL 株価 삼성")]
    [InlineData("Ελληνικά Кириллица Tiếng Việt Łódź € ₿ → ≥")]
    [InlineData("贵州茅台 臺灣積體電路 トヨタ自動車の株価")]
    [InlineData("قیمت سهام، می\u200Cخواهم ۱۲۳ מחיר המניה")]
    public void Every_character_of_the_bundled_scripts_has_a_glyph(string title)
    {
        var line = TextShaper.Shape(title, bold: true);

        Assert.DoesNotContain((ushort)0, line.Runs.SelectMany(run => run.Glyphs));
        Assert.Empty(Render($"'title': '{title}', 'data': {{'y': [1]}}").Warnings);
    }

    [Fact]
    public void A_character_without_a_glyph_is_named_in_a_warning() => Assert.Equal(
        "No bundled font has a glyph for U+1F680 (🚀) and U+0E01 (ก).",
        Assert.Single(Render("'title': 'Up 🚀🚀 ก', 'data': {'y': [1]}").Warnings));

    [Fact]
    public void Arabic_letters_join_and_run_from_the_right()
    {
        ushort[] Glyphs(string text) => [.. TextShaper.Shape(text, bold: false).Runs.SelectMany(run => run.Glyphs)];

        // A joiner on one side of a letter gives the form that it has in that place in a word.
        var word = Glyphs("سهم");
        Assert.Contains(word[^1], Glyphs("س\u200D"));
        Assert.Contains(word[0], Glyphs("\u200Dم"));
        Assert.Empty(word.Intersect([.. Glyphs("س"), .. Glyphs("ه"), .. Glyphs("م")]));
    }

    /// <summary>Capitals stand for Hebrew letters, as in the examples of UAX #9.</summary>
    [Theory]
    [InlineData("car means CAR.", "car means RAC.")]
    [InlineData("CAR MEANS car.", ".car SNAEM RAC")]
    [InlineData("AB 12.5% CD", "DC 12.5% BA")]
    [InlineData("spy AB 2017 x", "spy 2017 BA x")]
    [InlineData("AB spy (etf) CD", "DC spy (etf) BA")]
    [InlineData("AB (etf) CD", "DC )etf( BA")]
    public void Mixed_directions_are_put_in_visual_order(string logical, string visual)
    {
        var text = string.Concat(logical.Select(letter => char.IsUpper(letter) ? (char)(letter - 'A' + 'א') : letter));
        var letters = logical.Zip(Bidi.Levels(text, out _)!).ToList();

        Bidi.Reorder(letters, letter => letter.Second);

        Assert.Equal(visual, string.Concat(letters.Select(letter => letter.First)));
    }

    [Fact]
    public void Ideographs_take_their_Japanese_forms_beside_kana() => Assert.NotSame(
        TextShaper.Shape("直", bold: false).Runs[0].Typeface, TextShaper.Shape("直す", bold: false).Runs[0].Typeface);

    [Fact]
    public void A_long_title_wraps_twice_and_then_ends_in_an_ellipsis()
    {
        using var drawing = Draw(
            $"'width': 600, 'title': '{string.Concat(Enumerable.Repeat("word ", 200))}', 'data': {{'y': [1]}}");

        Assert.EndsWith("word", drawing.Texts[0]);
        Assert.EndsWith("…", drawing.Texts[2]);
        Assert.Equal("'title' is cut to 500 characters.", drawing.Warnings[0]);
        Assert.StartsWith("The title is cut short. ", drawing.Warnings[1]);
    }

    [Fact]
    public void A_legend_that_cannot_name_every_series_says_how_many_are_left()
    {
        var table = new Table(Enumerable.Range(0, 64).Select(i => Generated.Column($"series {i}", [i, 0, i])));

        using var drawing = Draw("'type': 'line', 'width': 500, 'height': 300", new ChartData(table));

        Assert.Contains($"+{64 - drawing.Texts.Count(text => text.StartsWith('s'))} more", drawing.Texts);
    }

    [Fact]
    public void The_fonts_stay_within_twelve_megabytes()
    {
        var fonts = typeof(ChartSpec).Assembly.GetManifestResourceNames();

        Assert.InRange(fonts.Sum(font => Typeface.ReadFile(font).Length), 1, 12_000_000);
    }
}
