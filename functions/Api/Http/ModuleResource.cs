using Microsoft.AspNetCore.Http;
using Plotwire.Core.Configuration;

namespace Plotwire.Functions.Api.Http;

/// <summary>Routes that need a module. Without it they say so, and accept nothing that nobody would act on.</summary>
/// <param name="settings">Says which modules are deployed.</param>
/// <param name="module">The one that is needed.</param>
/// <param name="subject">What needs it, as a plural to start a sentence with.</param>
internal abstract class ModuleResource(Settings settings, string module, string subject) : IRouteGroup
{
    protected delegate Task<IResult> Handler(ApiRequest request);

    protected Limits Limits => settings.Limits;

    protected virtual Access Access => Access.Key;

    protected abstract IEnumerable<(string Methods, string Pattern, Handler Handle)> Routes { get; }

    public void Map(Router router)
    {
        foreach (var (methods, pattern, handle) in Routes)
        {
            router.Map(methods, pattern, Access, request => settings.HasModule(module)
                ? handle(request)
                : throw new ApiException(
                    StatusCodes.Status501NotImplemented,
                    "module_not_deployed",
                    $"{subject} need the {module} module: deploy with --module {module}."));
        }
    }
}
