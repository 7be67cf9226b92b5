namespace Plotwire.Charts;

/// <summary>
/// Groups rows by the distinct values of a column. Each value is a slot: a category, a group or a time step.
/// </summary>
internal sealed class RowGroups
{
    public const int MaxCategories = 10_000;

    private const string Blank = "(blank)";

    private RowGroups(int[] ofRow, int count, Func<int, string> nameOf)
    {
        OfRow = ofRow;
        Count = count;
        NameOf = nameOf;
    }

    /// <summary>Each selected row's slot, or -1 where its number or time is missing.</summary>
    public int[] OfRow { get; }

    public int Count { get; }

    public Func<int, string> NameOf { get; }

    /// <summary>The sorted values of the slots, if the column holds numbers.</summary>
    public double[]? Values { get; private init; }

    /// <summary>The sorted instants of the slots, if the column holds times.</summary>
    public TimeSequence? Times { get; private init; }

    public bool IsOrdered => Values is not null || Times is not null;

    /// <summary>Sorts numbers, times and calendar names. Other text stays in order of first appearance.</summary>
    public static RowGroups Of(Column? column, RowSelection rows, ChartRequest request, string field) => column switch
    {
        TextColumn text => OfText(text, rows, field),
        TimeColumn time => OfTimes(time, rows, request),
        NumberColumn numbers => OfNumbers(rows.Numbers(numbers).ToArray()),
        _ => OfNumbers(NumberWriter.Sequence(rows.Count, first: 1)),
    };

    /// <summary>One slot that holds every row.</summary>
    public static RowGroups One(RowSelection rows, string name) => new(new int[rows.Count], 1, _ => name);

    /// <summary>Each row's cell index in a grid of two groupings, or -1 if it has no slot in one of them.</summary>
    public static int[] Cross(int[] columnOfRow, int columns, int[] lineOfRow) =>
        [.. columnOfRow.Zip(lineOfRow, (column, line) => column < 0 || line < 0 ? -1 : (line * columns) + column)];

    public List<string> Names(string field) => Count <= MaxCategories
        ? [.. Enumerable.Range(0, Count).Select(NameOf)]
        : throw ChartException.Limit(field, $"{NumberWriter.Count(Count)} categories", MaxCategories, "categories");

    /// <summary>Adds a last "(blank)" slot for rows without a number or time, unless all rows lack one.</summary>
    public RowGroups WithBlank() => Count == 0 || !OfRow.Contains(-1) ? this : new RowGroups(
        Array.ConvertAll(OfRow, slot => slot < 0 ? Count : slot),
        Count + 1,
        slot => slot < Count ? NameOf(slot) : Blank);

    /// <summary>Adds slots for time steps or years without rows. Null if there would be too many slots.</summary>
    public RowGroups? WithEmptySteps(int most)
    {
        int[] Moved<T>(ReadOnlyMemory<T> own, T[] all) =>
            Array.ConvertAll(OfRow, slot => slot < 0 ? -1 : Array.BinarySearch(all, own.Span[slot]));
        if (Times is { } times)
        {
            return MissingSteps.Fill(times, most) is not { } instants ? null
                : instants.Length == Count ? this
                : OfCalendar(Moved(times.Instants, instants), times with { Instants = instants });
        }

        return MissingSteps.Fill(Values!, most) is { } years
            ? new RowGroups(Moved(Values, years), years.Length, slot => NumberWriter.Exact(years[slot]))
            {
                Values = years,
            }
            : null;
    }

    /// <summary>Warns of the rows that have no slot, since their value in the column is missing.</summary>
    public void WarnOfMissingKeys(Column? column, RowSelection rows, WarningList warnings)
    {
        if (OfRow.AsSpan().Count(-1) is > 0 and var unplaced)
        {
            var places = Enumerable.Range(0, rows.Count).Where(row => OfRow[row] < 0);
            warnings.Add($"{PlainText.Quote(column!.Name)} is missing in {rows.Name(places, unplaced)}: left out.");
        }
    }

    /// <summary>The rows of each slot, optionally filtered by their index in the selection.</summary>
    public RowSelection[] Split(RowSelection rows, Func<int, bool>? keep = null)
    {
        var places = new List<int>[Count];
        for (var slot = 0; slot < Count; slot++)
        {
            places[slot] = [];
        }

        for (var place = 0; place < OfRow.Length; place++)
        {
            if (OfRow[place] >= 0 && keep?.Invoke(place) != false)
            {
                places[OfRow[place]].Add(place);
            }
        }

        return Array.ConvertAll(places, rows.Pick);
    }

    private static RowGroups OfText(TextColumn column, RowSelection rows, string field)
    {
        var values = column.Values.Span;
        var slotOf = new Dictionary<string, int>();
        var names = new List<string>();
        var ofRow = new int[rows.Count];
        for (var place = 0; place < ofRow.Length; place++)
        {
            var name = values[rows[place]] is { } text && !string.IsNullOrWhiteSpace(text) ? text : Blank;
            if (!slotOf.TryGetValue(name, out ofRow[place]))
            {
                if (names.Count == MaxCategories)
                {
                    throw ChartException.Limit(
                        field, $"every value of {PlainText.Quote(column.Name)}", MaxCategories, "categories");
                }

                slotOf[name] = ofRow[place] = names.Count;
                names.Add(PlainText.Label(name));
            }
        }

        if (CalendarOrder.Of(names, ofRow) is not { } order)
        {
            return new RowGroups(ofRow, names.Count, slot => names[slot]);
        }

        int[] moved = [.. order.Index().OrderBy(pair => pair.Item).Select(pair => pair.Index)];
        return new RowGroups(Array.ConvertAll(ofRow, slot => moved[slot]), names.Count, slot => names[order[slot]]);
    }

    private static RowGroups OfNumbers(double[] keys)
    {
        var (ofRow, values) = Rank(keys, double.IsFinite);
        return new RowGroups(ofRow, values.Length, slot => NumberWriter.Exact(values[slot])) { Values = values };
    }

    private static RowGroups OfTimes(TimeColumn column, RowSelection rows, ChartRequest request)
    {
        var clock = request.ClockOf(column, rows);
        var keys = rows.Instants(column).ToArray();
        var interval = request.Spec.Time.Interval;
        for (var place = 0; place < keys.Length && interval is { } step; place++)
        {
            keys[place] = keys[place] == TimeColumn.Missing ? keys[place] : step.StartOfStep(keys[place], clock);
        }

        var (ofRow, instants) = Rank(keys, instant => instant != TimeColumn.Missing);
        return OfCalendar(ofRow, interval is null
            ? TimeSequence.OfRows(column, instants, clock, TimeSequence.StepOf(column, instants))
            : new TimeSequence(instants, clock, interval));
    }

    private static RowGroups OfCalendar(int[] ofRow, TimeSequence calendar) =>
        new(ofRow, calendar.Instants.Length, slot => calendar.NameOf(calendar.Instants.Span[slot]))
        {
            Times = calendar,
        };

    /// <summary>Each key's rank, and the distinct keys in order. Sorts <paramref name="keys"/> in place.</summary>
    private static (int[] OfRow, T[] Distinct) Rank<T>(T[] keys, Func<T, bool> isPresent)
        where T : IEquatable<T>
    {
        int[] order = [.. Enumerable.Range(0, keys.Length)];
        Array.Sort(keys, order);

        var ofRow = new int[keys.Length];
        var distinct = 0;
        for (var i = 0; i < keys.Length; i++)
        {
            var key = keys[i];
            if (isPresent(key) && (distinct == 0 || !key.Equals(keys[distinct - 1])))
            {
                keys[distinct++] = key;
            }

            ofRow[order[i]] = isPresent(key) ? distinct - 1 : -1;
        }

        return (ofRow, keys[..distinct]);
    }
}
