using System.IO.Compression;
using System.Xml;

namespace Plotwire.Data;

/// <summary>Reads the sheets of an OpenDocument spreadsheet.</summary>
internal static class OdsWorkbookReader
{
    public const string Office = "urn:oasis:names:tc:opendocument:xmlns:office:1.0";
    public const string Tables = "urn:oasis:names:tc:opendocument:xmlns:table:1.0";
    public const string Texts = "urn:oasis:names:tc:opendocument:xmlns:text:1.0";

    private const string Styles = "urn:oasis:names:tc:opendocument:xmlns:style:1.0";

    /// <summary>The table, or null if the document is a text, a drawing or a presentation.</summary>
    public static Table? Read(ZipArchiveEntry content, ReadContext context)
    {
        if (!IsSpreadsheet(content))
        {
            return null;
        }

        context.Report = context.Report with { Format = "ods" };
        return SheetChoice.Read(() => Sheets(content, context), context);
    }

    private static bool IsSpreadsheet(ZipArchiveEntry content)
    {
        using var stream = content.Open();
        if (stream.ReadByte() is not ('<' or 0xEF or 0xFE or 0xFF or ' ' or '\r' or '\n'))
        {
            throw TableException.InvalidData("The document needs a password. Save it without one.");
        }

        using var xml = Open(content);
        return xml.ReadToFollowing("body", Office) && xml.ReadToDescendant("spreadsheet", Office);
    }

    private static XmlReader Open(ZipArchiveEntry content) =>
        XmlReader.Create(content.Open(), new() { CloseInput = true, DtdProcessing = DtdProcessing.Ignore });

    private static IEnumerable<WorkbookSheet> Sheets(ZipArchiveEntry content, ReadContext context)
    {
        using var xml = Open(content);
        var hiddenStyles = new HashSet<string?>();
        string? style = null;
        while (xml.Read())
        {
            context.CancellationToken.ThrowIfCancellationRequested();
            switch (xml.NodeType == XmlNodeType.Element ? (xml.NamespaceURI, xml.LocalName) : default)
            {
                case (Styles, "style"):
                    style = xml.GetAttribute("name", Styles);
                    break;
                case (Styles, "table-properties") when xml.GetAttribute("display", Tables) == "false":
                    hiddenStyles.Add(style);
                    break;
                case (Tables, "table") when xml.Depth == 3:
                    var isHidden = hiddenStyles.Contains(xml.GetAttribute("style-name", Tables));
                    yield return new(
                        xml.GetAttribute("name", Tables) ?? "", isHidden, new OpenDocumentSheet(xml, context).Read);
                    break;
            }
        }
    }
}
