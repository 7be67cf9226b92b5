using System.ComponentModel;

namespace Plotwire.Core.Contract;

[Description("An error, as RFC 9457 describes it.")]
internal sealed record ProblemResponse(
    string Type,
    string Title,
    int Status,
    [Description("The cause, for programs, such as dataset_not_found.")] string Code,
    [Description("The cause, for people.")] string Detail,
    [Description("The field or parameter that is wrong.")] string? Field);
