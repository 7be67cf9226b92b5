using System.Text;

namespace Plotwire.Data;

/// <summary>Decodes invalid bytes as Windows-1252, because most are pasted from text in that encoding.</summary>
internal sealed class StrayByteFallback : DecoderFallback
{
    private static Encoding Western => CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public long Count { get; private set; }

    public override int MaxCharCount => 4;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new StrayByteBuffer(this);

    private sealed class StrayByteBuffer(StrayByteFallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int at;

        public override int Remaining => text.Length - at;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            owner.Count += bytesUnknown.Length;
            (text, at) = (Western.GetString(bytesUnknown).Replace('\0', '\uFFFD'), 0);
            return true;
        }

        public override char GetNextChar() => at < text.Length ? text[at++] : '\0';

        public override bool MovePrevious() => at > 0 && at-- > 0;
    }
}
