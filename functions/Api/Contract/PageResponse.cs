using System.ComponentModel;
using System.Text.Json.Serialization;

namespace Plotwire.Functions.Api.Contract;

internal sealed record PageResponse<T>(
    IReadOnlyList<T> Items,
    [Description("The cursor of the next page, or null after the last page.")]
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Next);

internal static class PageResponses
{
    public static PageResponse<TResponse> ToResponse<T, TResponse>(this Page<T> page, Func<T, TResponse> convert) =>
        new([.. page.Items.Select(convert)], page.Next is null ? null : ApiRequest.EncodeCursor(page.Next));
}
