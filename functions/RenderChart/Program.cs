using Plotwire.Functions.RenderChart;
using Plotwire.Google;
using Plotwire.Hosting;

WarmUp.Start();
return await FunctionHost.RunAsync(RenderChartFunction.Definition, GoogleBackend.Add);
