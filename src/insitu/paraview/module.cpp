// The back end for a ParaView that has its C++ headers, as Debian's has. It drives the layer
// beneath the Catalyst 2 API, and so runs the same scripts.
extern "C" {
#include "insitu/backend.h"
}

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkInSituInitializationHelper.h>
#include <vtkInSituPipelinePython.h>
#include <vtkLogger.h>
#include <vtkObjectFactory.h>
#include <vtkOutputWindow.h>
#include <vtkPVTrivialProducer.h>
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

#include <array>
#include <csignal>
#include <string>
#include <vector>

namespace {

// ParaView and Python take over signals when they start; the solver keeps its own.
class SignalKeeper {
  public:
    SignalKeeper() {
        for (size_t i = 0; i < numbers.size(); i++)
            sigaction(numbers[i], nullptr, &actions[i]);
    }
    ~SignalKeeper() {
        for (size_t i = 0; i < numbers.size(); i++)
            sigaction(numbers[i], &actions[i], nullptr);
    }
    SignalKeeper(const SignalKeeper &) = delete;
    SignalKeeper &operator=(const SignalKeeper &) = delete;

  private:
    static constexpr std::array<int, 4> numbers{SIGINT, SIGTERM, SIGFPE, SIGUSR1};
    std::array<struct sigaction, numbers.size()> actions{};
};

// ExecutePipelines() reports success whatever a script does, so each pipeline records its own
// failure. It also turns warnings back on, which are off around it to silence Debian's note on
// Conduit.
class Pipeline : public vtkInSituPipelinePython {
  public:
    static Pipeline *New();
    vtkTypeMacro(Pipeline, vtkInSituPipelinePython);

    bool Initialize() override {
        SignalKeeper keeper;
        return watch([this] { return Superclass::Initialize(); });
    }
    bool Execute(int step, double time) override {
        return watch([&] { return Superclass::Execute(step, time); });
    }
    bool hasFailed() const {
        return failed;
    }

  private:
    template <typename Call> bool watch(Call call) {
        vtkObject::GlobalWarningDisplayOn();
        bool succeeded = call();
        vtkObject::GlobalWarningDisplayOff();
        failed |= !succeeded;
        return succeeded;
    }

    bool failed = false;
};

vtkStandardNewMacro(Pipeline);

using Session = std::vector<vtkSmartPointer<Pipeline>>;

template <typename Array>
vtkSmartPointer<Array> borrow(void *values, size_t tuples, int components = 1) {
    auto array = vtkSmartPointer<Array>::New();
    array->SetNumberOfComponents(components);
    array->SetVoidArray(values, static_cast<vtkIdType>(tuples) * components, 1);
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

vtkSmartPointer<vtkUnstructuredGrid> borrowGrid(const Dataset &dataset) {
    vtkNew<vtkPoints> points;
    points->SetData(borrow<vtkDoubleArray>(dataset.points, dataset.point_count, 3));
    vtkNew<vtkCellArray> cells;
    auto corners = static_cast<size_t>(dataset.offsets[dataset.cell_count]);
    cells->SetData(borrow<vtkTypeInt64Array>(dataset.offsets, dataset.cell_count + 1),
                   borrow<vtkTypeInt64Array>(dataset.connectivity, corners));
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

void *start(const BackendSetup *setup) {
    {
        SignalKeeper keeper;
        vtkInSituInitializationHelper::Initialize(static_cast<vtkTypeUInt64>(setup->communicator));
    }
    // Ranks above 0 would hide their tracebacks.
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_ERROR);
    vtkOutputWindow::GetInstance()->SetDisplayModeToDefault();
    auto *session = new Session;
    for (size_t i = 0; i < setup->script_count; i++) {
        auto pipeline = vtkSmartPointer<Pipeline>::New();
        pipeline->SetFileName(setup->scripts[i]);
        pipeline->SetArguments({setup->arguments, setup->arguments + setup->argument_count});
        vtkInSituInitializationHelper::AddPipeline(pipeline);
        session->push_back(pipeline);
    }
    return session;
}

bool execute(void *session, int64_t step, double time, const Channel *channels, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vtkSMSourceProxy *producer = producerOf(channels[i].name);
        vtkPVTrivialProducer::SafeDownCast(producer->GetClientSideObject())
            ->SetOutput(borrowGrid(channels[i].dataset), time);
        vtkInSituInitializationHelper::MarkProducerModified(producer);
    }
    vtkObject::GlobalWarningDisplayOff();
    bool succeeded = vtkInSituInitializationHelper::ExecutePipelines(static_cast<int>(step), time);
    vtkObject::GlobalWarningDisplayOn();
    for (const auto &pipeline : *static_cast<Session *>(session))
        succeeded &= !pipeline->hasFailed();
    return succeeded;
}

void stop(void *session) {
    delete static_cast<Session *>(session);
    vtkInSituInitializationHelper::Finalize();
}

} // namespace

extern "C" __attribute__((visibility("default")))
const Backend augkwp_backend = {BACKEND_VERSION, start, execute, stop};
