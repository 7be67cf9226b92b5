using System.Globalization;
using System.Net;
using System.Text;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Dns;

/// <summary>A server's answer, each record as a line of a zone file.</summary>
internal sealed record DnsAnswer(string Rcode, IReadOnlyList<string>[] Sections, uint Serial);

/// <summary>
/// Reads a DNS message. Modules match records as text, so they are formatted as in blackbox_exporter's DNS library.
/// </summary>
internal sealed class DnsReader(byte[] message)
{
    private const int MaxNameLength = 255;
    private const int Pointer = 0xC0;

    private int _at;
    private uint _serial;

    /// <exception cref="InvalidDataException">The message is malformed.</exception>
    public static DnsAnswer Read(byte[] message) => new DnsReader(message).ReadMessage();

    private static InvalidDataException Malformed() => new("The answer is not a well-formed DNS message");

    private static string Escape(ReadOnlySpan<byte> bytes, string special)
    {
        var text = new StringBuilder();
        foreach (var next in bytes)
        {
            text.Append(next is < 0x20 or > 0x7E
                ? $"\\{next.ToString("D3", CultureInfo.InvariantCulture)}"
                : $"{(special.Contains((char)next) ? "\\" : "")}{(char)next}");
        }

        return text.ToString();
    }

    private static string Quote(ReadOnlySpan<byte> bytes) => $"\"{Escape(bytes, "\"\\")}\"";

    private DnsAnswer ReadMessage()
    {
        var rcode = Take(4)[3] & 0xF;
        var questions = Number(2);
        uint[] counts = [Number(2), Number(2), Number(2)];
        for (var question = 0; question < questions; question++)
        {
            Name();
            Take(4);
        }

        var sections = counts.Select(count => Enumerable.Range(0, (int)count).Select(_ => Record()).ToList()).ToArray();
        return new DnsAnswer(DnsCodes.Rcodes.ElementAtOrDefault(rcode) ?? $"RCODE{rcode}", sections, _serial);
    }

    private string Record()
    {
        var (owner, code, classCode, ttl, length) = (Name(), Number(2), Number(2), Number(4), Number(2));
        var end = _at + (int)length;
        var (type, _, layout) = DnsCodes.Types.FirstOrDefault(
            known => known.Code == code, (Name: $"TYPE{code}", Code: 0, Layout: "opaque"));
        var className = DnsCodes.Classes.FirstOrDefault(known => known.Value == classCode).Key ?? $"CLASS{classCode}";
        var parts = length == 0 ? [] : Array.ConvertAll(layout.Split(' '), part => Part(part, end));
        if (type == "SOA" && parts is [_, _, var serial, ..])
        {
            _serial = uint.Parse(serial, CultureInfo.InvariantCulture);
        }

        return _at == end ? $"{owner}\t{ttl}\t{className}\t{type}\t{string.Join(' ', parts)}" : throw Malformed();
    }

    private string Part(string kind, int end) => kind switch
    {
        "name" => Name(),
        "u8" => $"{Number(1)}",
        "u16" => $"{Number(2)}",
        "u32" => $"{Number(4)}",
        "ip4" => new IPAddress(Take(4)).ToString(),
        "ip6" => new IPAddress(Take(16)).ToString(),
        "word" => Escape(Take((int)Number(1)), "\"\\"),
        "text" => Quote(Take((int)Number(1))),
        "texts" => string.Join(' ', Texts(end)),
        "quoted" => Quote(Take(end - _at)),
        "HEX" => Convert.ToHexString(Take(end - _at)),
        "hex" => Convert.ToHexStringLower(Take(end - _at)),
        "base64" => Convert.ToBase64String(Take(end - _at)),
        _ => $"\\# {end - _at} {Part("hex", end)}",
    };

    private IEnumerable<string> Texts(int end)
    {
        while (_at < end)
        {
            yield return Part("text", end);
        }
    }

    private string Name()
    {
        var name = new StringBuilder();
        int? resume = null;

        // A compression pointer also counts towards the length, so a pointer loop ends.
        for (var size = 0; size <= MaxNameLength; size++)
        {
            var length = (int)Number(1);
            if (length == 0)
            {
                _at = resume ?? _at;
                return name.Length == 0 ? "." : name.ToString();
            }

            if (length >= Pointer)
            {
                var target = ((length - Pointer) << 8) | (int)Number(1);
                resume ??= _at;
                _at = target;
            }
            else
            {
                name.Append(Escape(Take(length), ". '@;()\"\\")).Append('.');
                size += length;
            }
        }

        throw Malformed();
    }

    private uint Number(int size)
    {
        var number = 0u;
        foreach (var next in Take(size))
        {
            number = (number << 8) | next;
        }

        return number;
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = count >= 0 && _at + count <= message.Length ? message.AsSpan(_at, count) : throw Malformed();
        _at += count;
        return taken;
    }
}
