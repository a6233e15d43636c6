#include "app/cli/framework/command.hpp"

int main(int argc, char** argv) {
    return static_cast<int>(lcdqa::app::cli::run_program(argc, argv));
}
