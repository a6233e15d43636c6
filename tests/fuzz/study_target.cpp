#include <sys/mman.h>
#include <unistd.h>

#include <cmath>
#include <fstream>

#include "inspection/statistics/gauge_file.hpp"
#include "inspection/statistics/process_file.hpp"
#include "tests/fuzz/targets.hpp"

namespace lcdqa::fuzz {
namespace {

std::vector<std::string> study_seeds() {
    return {
        "pLine 2\nSample,Width,Phase,Note\n,mm,,\n1,2.5,I,x\n,2.6,I,\n2,NA,II,\n2,2.7,II,\nAverage,2.6\n",
        "pSample;1;2\nx1;5,1;6\nx2;7;5\nx3;6;7\n\nMean;SD\n6;1\n",
        "pdate,pass\n2026-03-01 08:00,True\n2026-03-01 09:00,False\n",
        "plot,nonconforming,n\nA,1,50\nB,2,50\n",
        "gAppraiser/Trial #,,PART,,AVERAGE\n,,1,2,\nA,1,1.1,2.1,1.6\n,2,1.2,2.2,1.7\nB,1,1.3,2.3,1.8\n,2,1.4,2.4,1.9\n",
        "gPart,Operator A,,Operator B,\n,Trial 1,Trial 2,Trial 1,Trial 2\n1,1.1,1.2,1.3,1.4\n",
        "gPart,Op1 Trial1,Op2 Trial1\n1,1.1,1.2\n",
        "gOperator A\nPart,T1,T2\n1,1.1,1.2\n\nOperator B\nPart,T1,T2\n1,1.3,1.4\n"};
}

/// The first byte chooses between a gauge study and a process.
void parse_any_study(std::string_view bytes) {
    static const std::string file = "/proc/self/fd/" + std::to_string(memfd_create("study", MFD_CLOEXEC));
    std::ofstream(file, std::ios::binary) << bytes.substr(bytes.empty() ? 0 : 1);
    if (bytes.starts_with('g')) {
        for (const inspection::GaugeReading& reading : inspection::read_gauge_file(file).readings) {
            require(std::isfinite(reading.value) && !reading.part.empty(), "a reading is a finite number of some part");
        }
        return;
    }
    const inspection::ProcessFile read = inspection::read_process_file(file);
    if (const auto* series = std::get_if<inspection::ProcessSeries>(&read.data)) {
        require(series->values.size() >= read.reading.rows_used, "each row that is said to be used gives a value");
    }
}

}  // namespace

Target study() {
    return {study_seeds, parse_any_study};
}

}  // namespace lcdqa::fuzz
