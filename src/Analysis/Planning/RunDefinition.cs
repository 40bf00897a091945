using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Planning;

/// <summary>Everything that decides a run's results. In a simulation, the study holds targets alone.</summary>
internal sealed record RunDefinition(Study Study, AnalysisOptions Analysis, SimulationOptions? Simulation = null);
