#include "frontend/suite/suite_core.hpp"

#include "hdl/core_builder.hpp"

namespace minuend::suite {

hdl::CoreMaker SuiteCore::maker_for(const subleq::SubleqMachine& machine) {
    const std::scoped_lock lock(mutex_);
    hdl::CoreMaker& maker = makers_[hdl::join_parameters(hdl::all_parameters(machine))];
    if (maker == nullptr) {
        maker = hdl::find_core(machine, options_.request(false));
    }
    return maker;
}

} // namespace minuend::suite
