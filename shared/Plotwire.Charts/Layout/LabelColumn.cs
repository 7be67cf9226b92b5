namespace Plotwire.Charts;

/// <summary>Places labels of one height in a column, in the order of their values and without overlap.</summary>
/// <param name="Height">The height that each label takes.</param>
/// <param name="Top">The top of the column.</param>
/// <param name="Bottom">The bottom of the column.</param>
/// <param name="MaxOffset">The maximum distance between a label and its preferred position.</param>
internal readonly record struct LabelColumn(float Height, float Top, float Bottom, float MaxOffset)
{
    /// <summary>
    /// Returns the centre y of each label, or null for a label that does not fit. Earlier labels have priority.
    /// </summary>
    /// <param name="wanted">The preferred centre y of each label.</param>
    public float?[] Place(IReadOnlyList<float> wanted)
    {
        var (placed, middles) = (new List<int>(), new List<float>());
        for (var label = 0; label < wanted.Count && (placed.Count + 1) * Height <= Bottom - Top; label++)
        {
            List<int> labels = [.. placed.Append(label).OrderBy(i => wanted[i])];
            var (spread, reach) = (Spread(labels.ConvertAll(i => wanted[i])), MaxOffset);
            if (labels.Zip(spread).All(pair => Math.Abs(wanted[pair.First] - pair.Second) <= reach))
            {
                (placed, middles) = (labels, spread);
            }
        }

        var result = new float?[wanted.Count];
        foreach (var (label, middle) in placed.Zip(middles))
        {
            result[label] = middle;
        }

        return result;
    }

    /// <summary>Groups overlapping labels into runs, and centres each run on its preferred positions.</summary>
    private List<float> Spread(List<float> rising)
    {
        // WantedTop is the top position that the labels of the run prefer, on average.
        var runs = new List<(float WantedTop, int Count)>();
        foreach (var middle in rising)
        {
            var run = (WantedTop: middle - (Height / 2), Count: 1);
            while (runs.Count > 0 && TopOf(runs[^1]) + (runs[^1].Count * Height) > TopOf(run))
            {
                var (top, count) = runs[^1];
                var sum = (top * count) + ((run.WantedTop - (count * Height)) * run.Count);
                run = (sum / (count + run.Count), count + run.Count);
                runs.RemoveAt(runs.Count - 1);
            }

            runs.Add(run);
        }

        var middles = new List<float>();
        foreach (var run in runs)
        {
            for (var i = 0; i < run.Count; i++)
            {
                middles.Add(TopOf(run) + ((i + 0.5f) * Height));
            }
        }

        return middles;
    }

    private float TopOf((float WantedTop, int Count) run) =>
        MathF.Round(Math.Max(Top, Math.Min(run.WantedTop, Bottom - (run.Count * Height))));
}
