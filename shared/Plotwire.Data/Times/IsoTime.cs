using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>The ISO 8601 formats that a <see cref="Cell"/> can store without keeping the text.</summary>
internal enum IsoLayout
{
    /// <summary><c>2024-03-22</c></summary>
    Date,

    /// <summary><c>2024-03-22 09:30:00</c></summary>
    Spaced,

    /// <summary><c>2024-03-22T09:30:00</c></summary>
    Local,

    /// <summary><c>2024-03-22T09:30:00Z</c></summary>
    Utc,
}

/// <summary>The fast path for times. <see cref="TimeScanner"/> parses all other formats.</summary>
internal static class IsoTime
{
    [MethodImpl(HotPath.Loop)]
    public static bool TryPack(ReadOnlySpan<char> text, out Cell cell)
    {
        cell = default;
        IsoLayout? layout = text switch
        {
            [_, _, _, _, '-', _, _, '-', _, _] => IsoLayout.Date,
            [_, _, _, _, '-', _, _, '-', _, _, ' ', _, _, ':', _, _, ':', _, _] => IsoLayout.Spaced,
            [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _] => IsoLayout.Local,
            [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, 'Z'] => IsoLayout.Utc,
            _ => null,
        };
        if (layout is null)
        {
            return false;
        }

        var ticks = Gregorian.Date(
            (TwoDigits(text, 0) * 100) + TwoDigits(text, 2), TwoDigits(text, 5), TwoDigits(text, 8));
        var (hour, minute, second) = layout == IsoLayout.Date
            ? (0, 0, 0)
            : (TwoDigits(text, 11), TwoDigits(text, 14), TwoDigits(text, 17));
        if (ticks == TimeColumn.Missing || hour > 23 || minute > 59 || second > 59)
        {
            return false;
        }

        cell = new Cell(CellForm.Time, ticks + Gregorian.TimeOfDayTicks(hour, minute, second), (int)layout);
        return true;
    }

    public static ReadOnlySpan<char> Format(Cell cell, Span<char> buffer)
    {
        var text = ValueText.Time(cell.Bits, KindOf(cell), 0, buffer);
        buffer.Replace('T', cell.Layout == IsoLayout.Spaced ? ' ' : 'T');
        return text;
    }

    public static TimeKind KindOf(Cell cell) => cell.Layout switch
    {
        IsoLayout.Date => TimeKind.Date,
        IsoLayout.Utc => TimeKind.Utc,
        _ => TimeKind.Local,
    };

    /// <summary>Parses two digits. For other text, returns a value too large for any part of a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TwoDigits(ReadOnlySpan<char> text, int at) =>
        char.IsAsciiDigit(text[at]) && char.IsAsciiDigit(text[at + 1])
            ? ((text[at] - '0') * 10) + (text[at + 1] - '0')
            : 10_000;
}
