// The back end for a ParaView that has its C++ headers, as Debian's has. It drives the layer
// beneath the Catalyst 2 API, and so runs the same scripts.
extern "C" {
#include "insitu/backend.h"
#include "insitu/builds.h"
}

#include <vtkCPPythonScriptV2Helper.h>
#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkInSituInitializationHelper.h>
#include <vtkInSituPipeline.h>
#include <vtkLogger.h>
#include <vtkMultiProcessController.h>
#include <vtkObjectFactory.h>
#include <vtkOutputWindow.h>
#include <vtkPVTrivialProducer.h>
#include <vtkPVVersion.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkSMParaViewPipelineController.h>
#include <vtkSMProxyManager.h>
#include <vtkSMSessionProxyManager.h>
#include <vtkSMSourceProxy.h>
#include <vtkSmartPointer.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkVersionMacros.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

namespace {

// Keeps errors, tracebacks among them, for the adaptor to print once and not on every rank.
class ErrorKeeper : public vtkOutputWindow {
  public:
    static ErrorKeeper *New();
    vtkTypeMacro(ErrorKeeper, vtkOutputWindow);

    void DisplayErrorText(const char *text) override {
        errors += text;
    }

    std::string errors;
};

vtkStandardNewMacro(ErrorKeeper);

class Script : public vtkCPPythonScriptV2Helper {
  public:
    static Script *New();
    vtkTypeMacro(Script, vtkCPPythonScriptV2Helper);
    using vtkCPPythonScriptV2Helper::IsActivated;
};

vtkStandardNewMacro(Script);

// Runs all scripts, because ExecutePipelines() reports success whatever they do. It also turns
// warnings back on, which are off around it to silence Debian's note on Conduit.
class Session : public vtkInSituPipeline {
  public:
    static Session *New();
    vtkTypeMacro(Session, vtkInSituPipeline);

    bool Initialize() override {
        vtkObject::GlobalWarningDisplayOn();
        for (const std::string &path : paths) {
            scripts.push_back(vtkSmartPointer<Script>::New());
            Script *script = scripts.back();
            failed = failed || !script->PrepareFromScript(path) || !script->Import({argument}) ||
                     !script->CatalystInitialize();
        }
        return true;
    }

    bool Execute(int step, double time) override {
        vtkObject::GlobalWarningDisplayOn();
        for (size_t i = 0; i < scripts.size() && !failed; i++)
            failed = chosen[i] && !scripts[i]->CatalystExecute(step, time);
        vtkObject::GlobalWarningDisplayOff();
        return true;
    }

    bool Finalize() override {
        for (size_t i = 0; i < scripts.size() && !failed; i++)
            scripts[i]->CatalystFinalize();
        scripts.clear();
        return true;
    }

    std::vector<std::string> paths;
    std::string argument;
    std::vector<vtkSmartPointer<Script>> scripts;
    const bool *chosen = nullptr;
    bool failed = false;
    vtkNew<ErrorKeeper> window;
};

vtkStandardNewMacro(Session);

#define PARAVIEW_SERIES (100 * PARAVIEW_VERSION_MAJOR + PARAVIEW_VERSION_MINOR)

void initializeParaView(int communicator) {
#if PARAVIEW_SERIES >= 600
    vtkInSituInitializationHelper::Initialize(static_cast<vtkTypeUInt64>(communicator), {});
#else
    vtkInSituInitializationHelper::Initialize(static_cast<vtkTypeUInt64>(communicator));
#endif
}

// 5.12 runs only pipelines that have a name. Later ones run those that have none unasked.
void executePipelines([[maybe_unused]] Session *session, int step, double time) {
#if PARAVIEW_SERIES == 512
    session->SetName("augkwp");
    vtkInSituInitializationHelper::ExecutePipelines(step, time, nullptr);
#else
    vtkInSituInitializationHelper::ExecutePipelines(step, time);
#endif
}

template <typename Array>
vtkSmartPointer<Array> borrow(void *values, size_t tuples, int components = 1) {
    auto array = vtkSmartPointer<Array>::New();
    array->SetNumberOfComponents(components);
    array->SetArray(static_cast<typename Array::ValueType *>(values),
                    static_cast<vtkIdType>(tuples) * components, 1);
    return array;
}

vtkSmartPointer<vtkDataArray> borrowField(const DataArray &field, size_t tuples) {
    switch (field.type) {
    case VALUE_INT64:
        return borrow<vtkTypeInt64Array>(field.values, tuples, field.components);
    case VALUE_UINT8:
        return borrow<vtkUnsignedCharArray>(field.values, tuples, field.components);
    default:
        return borrow<vtkDoubleArray>(field.values, tuples, field.components);
    }
}

vtkSmartPointer<vtkTypeInt64Array> connectivityOf(const Dataset &dataset) {
    auto corners = static_cast<size_t>(dataset.offsets[dataset.cell_count]);
    auto borrowed = borrow<vtkTypeInt64Array>(dataset.connectivity, corners);
    if (!vtk_turns_wedges(VTK_MAJOR_VERSION, VTK_MINOR_VERSION) ||
        std::count(dataset.types, dataset.types + dataset.cell_count, WEDGE_TYPE) == 0)
        return borrowed;
    auto turned = vtkSmartPointer<vtkTypeInt64Array>::New();
    turned->DeepCopy(borrowed);
    turn_wedges(&dataset, reinterpret_cast<int64_t *>(turned->GetPointer(0)));
    return turned;
}

vtkSmartPointer<vtkUnstructuredGrid> borrowGrid(const Dataset &dataset) {
    vtkNew<vtkPoints> points;
    points->SetData(borrow<vtkDoubleArray>(dataset.points, dataset.point_count, 3));
    vtkNew<vtkCellArray> cells;
    cells->SetData(borrow<vtkTypeInt64Array>(dataset.offsets, dataset.cell_count + 1),
                   connectivityOf(dataset));
    auto grid = vtkSmartPointer<vtkUnstructuredGrid>::New();
    grid->SetPoints(points);
    grid->SetCells(borrow<vtkUnsignedCharArray>(dataset.types, dataset.cell_count), cells);
    for (int a = 0; a < dataset.array_count; a++) {
        const DataArray &field = dataset.arrays[a];
        auto array = borrowField(field, field.on_points ? dataset.point_count : dataset.cell_count);
        array->SetName(field.name);
        grid->GetAttributes(field.on_points ? vtkDataObject::POINT : vtkDataObject::CELL)
            ->AddArray(array);
    }
    return grid;
}

vtkSMSourceProxy *producerOf(const std::string &channel) {
    if (auto *producer = vtkInSituInitializationHelper::GetProducer(channel))
        return producer;
    auto *manager = vtkSMProxyManager::GetProxyManager()->GetActiveSessionProxyManager();
    auto proxy = vtk::TakeSmartPointer(
        vtkSMSourceProxy::SafeDownCast(manager->NewProxy("sources", "PVTrivialProducer")));
    vtkNew<vtkSMParaViewPipelineController> controller;
    controller->InitializeProxy(proxy);
    vtkInSituInitializationHelper::SetProducer(channel, proxy);
    return proxy;
}

const char *start(const BackendSetup *setup, void **handle) {
    initializeParaView(setup->communicator);
    if (vtkMultiProcessController::GetGlobalController()->GetNumberOfProcesses() !=
        setup->rank_count) {
        vtkInSituInitializationHelper::Finalize();
        return PARAVIEW_LACKS_MPI;
    }
    vtkNew<Session> session;
    session->paths = {setup->scripts, setup->scripts + setup->script_count};
    session->argument = setup->argument;
    // The log would print each error again. With no listener at all, Python's logging misreads the
    // level.
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkLogger::AddCallback(
        "augkwp", [](void *, const vtkLogger::Message &) {}, nullptr, vtkLogger::VERBOSITY_ERROR);
    vtkOutputWindow::SetInstance(session->window);
    vtkInSituInitializationHelper::AddPipeline(session); // which keeps it
    *handle = session.Get();
    return nullptr;
}

bool isDue(void *handle, int64_t step, double time) {
    const auto &scripts = static_cast<Session *>(handle)->scripts;
    return std::any_of(scripts.begin(), scripts.end(), [&](Script *script) {
        return script->IsActivated(static_cast<int>(step), time);
    });
}

const char *execute(void *handle, const BackendCall *call) {
    auto *session = static_cast<Session *>(handle);
    for (size_t i = 0; i < CHANNEL_COUNT && call->channels; i++) {
        vtkSMSourceProxy *producer = producerOf(call->channels[i].name);
        vtkPVTrivialProducer::SafeDownCast(producer->GetClientSideObject())
            ->SetOutput(borrowGrid(call->channels[i].dataset), call->time);
        vtkInSituInitializationHelper::MarkProducerModified(producer);
    }
    session->chosen = call->chosen;
    vtkObject::GlobalWarningDisplayOff();
    executePipelines(session, static_cast<int>(call->step), call->time);
    vtkObject::GlobalWarningDisplayOn();
    std::string &errors = session->window->errors;
    if (session->failed)
        return errors.c_str();
    std::fputs(errors.c_str(), stderr); // a filter's complaint, or a script's own
    errors.clear();
    return nullptr;
}

void stop(void * /*handle*/) {
    vtkOutputWindow::SetInstance(nullptr);
    vtkInSituInitializationHelper::Finalize();
}

} // namespace

extern "C" __attribute__((visibility("default")))
const Backend augkwp_backend = {BACKEND_VERSION, start, isDue, execute, stop};
