using System.Text.Json;
using StbImageSharp;

namespace Plotwire.Charts.Tests;

/// <summary>Runs jobs. They may be written with single quotes and without their outer braces.</summary>
internal static class Jobs
{
    public static JsonElement ToJson(string job) =>
        JsonElement.Parse(job.StartsWith('{') ? job : $"{{{job.Replace('\'', '"')}}}");

    public static ChartSpec Spec(string job) => ChartSpec.Parse(ToJson(job));

    /// <summary>The given data, or else the job's own.</summary>
    public static ChartData[] DataOf(string job, ChartData[] data) =>
        data.Length > 0 ? data : [new ChartData(TableJson.Read(ToJson(job).GetProperty("data")).Table!)];

    public static ChartImage Render(string job, params ChartData[] data) =>
        ChartRenderer.Render(Spec(job), DataOf(job, data));

    public static RecordingCanvas Draw(string job, params ChartData[] data) => new(Spec(job), DataOf(job, data));

    /// <summary>Returns the error of an invalid job, and asserts that Check and Render report the same.</summary>
    public static ChartException ErrorOf(string job, params ChartData[] data)
    {
        var whenDrawn = Assert.Throws<ChartException>(() => Render(job, data));
        var whenChecked = Assert.Throws<ChartException>(() => ChartRenderer.Check(Spec(job), DataOf(job, data)));
        Assert.Equal(whenDrawn.Message, whenChecked.Message);
        return whenDrawn;
    }

    /// <summary>Decodes with stb_image, which shares no code with our encoder or with Skia.</summary>
    public static ImageResult Decode(ReadOnlyMemory<byte> image) =>
        ImageResult.FromMemory(image.ToArray(), ColorComponents.RedGreenBlueAlpha);

    public static ChartData Load(string path, string? name = null)
    {
        using var stream = File.OpenRead(path);
        return new ChartData(
            TableReader.ReadAsync(stream, Path.GetFileName(path)).GetAwaiter().GetResult().Table!, name);
    }
}
