using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using CsCheck;

namespace Plotwire.Charts.Tests;

public sealed class PngEncoderTests
{
    private const uint Opaque = 0xFF000000;

    [Fact]
    public void An_independent_decoder_gets_back_every_pixel() =>
        Gen.Select(
            Gen.Int[1, 300], Gen.Int[1, 60], Gen.Int[0, 24].Select(bits => 1 << bits), Gen.Int[1, 400], Gen.Int).Sample(
            (width, height, colors, run, seed) => AssertRoundTrip(Patches(width * height, colors, run, seed), width),
            iter: 400);

    [Theory]
    [InlineData(8192, 12, int.MaxValue, 1)]
    [InlineData(30_000, 3, int.MaxValue, 1)]
    [InlineData(700, 700, 3, 9)]
    [InlineData(2000, 2000, 1, 1)]
    public void Images_of_many_blocks_and_very_long_rows_round_trip(int width, int height, int colors, int run) =>
        AssertRoundTrip(Patches(width * height, colors, run, seed: 1), width);

    [Fact]
    public void An_unchanged_row_of_any_length_round_trips()
    {
        for (var width = 1; width < 400; width++)
        {
            AssertRoundTrip(Patches(width * 2, colors: 1, run: 1, seed: width), width);
        }
    }

    [Fact]
    public void The_vector_comparison_finds_the_edges_that_a_plain_loop_finds() =>
        Gen.Bool.Array[1, 200].Sample(differs =>
        {
            var edges = new int[differs.Length + 1];
            var expected = Enumerable.Range(0, differs.Length + 1)
                .Where(x => differs.ElementAtOrDefault(x) != differs.ElementAtOrDefault(x - 1));

            var count = RowDiff.FindEdges(
                Array.ConvertAll(differs, bit => bit ? 7u : 0), new uint[differs.Length], edges);

            Assert.Equal(expected, edges[..count]);
        });

    [Fact]
    public void Counts_that_would_make_a_deep_tree_still_get_a_complete_code_of_at_most_15_bits()
    {
        int[] fibonacci = [1, 1, .. new int[21]];
        for (var i = 2; i < fibonacci.Length; i++)
        {
            fibonacci[i] = fibonacci[i - 1] + fibonacci[i - 2];
        }

        var codes = new HuffmanCode[fibonacci.Length];
        HuffmanCode.Build(fibonacci, codes);

        Assert.All(codes, code => Assert.InRange(code.Length, 1, 15));
        Assert.Equal(1, codes.Sum(code => Math.Pow(2, -code.Length)));
    }

    private static uint[] Patches(int count, int colors, int run, int seed)
    {
        var random = new Random(seed);
        var pixels = new uint[count];
        for (var at = 0; at < count;)
        {
            var length = Math.Min(count - at, random.Next(1, run + 1));
            Array.Fill(pixels, Opaque | (uint)((random.Next(colors) + seed) * 0x9E3779), at, length);
            at += length;
        }

        return pixels;
    }

    private static void AssertRoundTrip(uint[] pixels, int width)
    {
        var png = PngEncoder.Encode(pixels, width, pixels.Length / width);
        Assert.True(MemoryMarshal.AsBytes(pixels.AsSpan()).SequenceEqual(Decode(png).Data));

        // stb_image skips the checksums. zlib checks the stream checksum, and libpng checks the chunk checksums.
        const int DataChunk = 33;
        var length = BinaryPrimitives.ReadInt32BigEndian(png.AsSpan(DataChunk));
        using var zlib = new ZLibStream(new MemoryStream(png, DataChunk + 8, length), CompressionMode.Decompress);
        zlib.CopyTo(Stream.Null);
        using var codec = SKCodec.Create(new MemoryStream(png));
        Assert.Equal(SKCodecResult.Success, codec.GetPixels(out _));
    }
}
