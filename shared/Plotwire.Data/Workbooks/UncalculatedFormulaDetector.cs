using System.IO.Compression;
using System.Xml;

namespace Plotwire.Data;

/// <summary>Finds an xlsx file whose writer never calculated its formulas, and stored 0 or nothing for each.</summary>
internal static class UncalculatedFormulaDetector
{
    public static void WarnIfUncalculated(IEnumerable<ZipArchiveEntry> parts, ReadContext context)
    {
        var results = parts
            .Where(part => part.FullName.Contains("sheet", StringComparison.OrdinalIgnoreCase))
            .Where(part => FileNames.Extension(part.FullName) == "xml" && ZipSearch.Contains(part, "/f>", ":f>"))
            .SelectMany(part => Results(part, context.CancellationToken));
        var (zeros, absent) = (0, 0);
        foreach (var result in results)
        {
            if (result.AsSpan().ContainsAnyExcept('0', '.'))
            {
                return;
            }

            (zeros, absent) = result.Length > 0 ? (zeros + 1, absent) : (zeros, absent + 1);
        }

        if (zeros + absent > 0)
        {
            context.Log.Warn($"Every formula in the workbook has {(zeros > 0 ? "0" : "no result")} stored, so it was "
                + "probably never calculated. Open and save the file in a spreadsheet program first.");
        }
    }

    /// <summary>The stored result of each formula, except text formulas, whose result may be empty.</summary>
    private static IEnumerable<string> Results(ZipArchiveEntry part, CancellationToken cancellationToken)
    {
        using var stream = part.Open();
        using var xml = XmlReader.Create(stream);
        var givesText = false;
        while (xml.Read())
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                givesText = xml.GetAttribute("t") is "str" or "b";
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "f", Depth: 4 } && !givesText)
            {
                yield return xml.ReadToNextSibling("v", xml.NamespaceURI) ? xml.ReadElementContentAsString() : "";
            }
        }
    }
}
