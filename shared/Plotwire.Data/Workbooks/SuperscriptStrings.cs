using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;

namespace Plotwire.Data;

/// <summary>
/// Finds the texts of an xlsx file that have raised digits. ExcelDataReader drops the formatting, so 1938 with the
/// footnote 5 would become 19385.
/// </summary>
internal static class SuperscriptStrings
{
    private const string RaisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <returns>Each such text as ExcelDataReader gives it, and the same text with superscript characters.</returns>
    public static Dictionary<string, string> Read(IEnumerable<ZipArchiveEntry> parts, CancellationToken cancellation)
    {
        var part = parts.FirstOrDefault(
            entry => entry.Name.Equals("sharedStrings.xml", StringComparison.OrdinalIgnoreCase));
        if (part is null || !ZipSearch.Contains(part, "superscript"))
        {
            return [];
        }

        var texts = new Dictionary<string, string>();
        using var stream = part.Open();
        using var xml = XmlReader.Create(stream);
        while (xml.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "si" })
            {
                using var item = xml.ReadSubtree();
                var runs = XElement.Load(item).Elements().Where(run => run.Name.LocalName is "r" or "t").ToList();
                var plain = string.Concat(runs.Select(run => run.Value));

                // If the same characters also occur without raised digits, a cell could be either, so none changes.
                var raised = string.Concat(runs.Select(Raise));
                texts[plain] = texts.GetValueOrDefault(plain, raised) == raised ? raised : plain;
            }
        }

        return texts.Where(text => text.Key != text.Value).ToDictionary();
    }

    private static string Raise(XElement run) =>
        run.Descendants().Any(style => (string?)style.Attribute("val") == "superscript")
            ? string.Concat(run.Value.Select(letter => char.IsAsciiDigit(letter) ? RaisedDigits[letter - '0'] : letter))
            : run.Value;
}
