// Solves the cold tasks of the LP benchmark with Clp's presolve and dual simplex. solver.go defines the protocol, and
// task.go the files.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#include <coin/ClpConfig.h>
#include <coin/ClpSimplex.hpp>
#include <coin/ClpSolve.hpp>

static std::vector<double> take(std::ifstream &file, int count) {
    std::vector<double> values(count);
    file.read(reinterpret_cast<char *>(values.data()), count * sizeof(double));
    for (double &value : values) value = std::clamp(value, -COIN_DBL_MAX, COIN_DBL_MAX);
    return values;
}

int main() {
    const int mostRuns = 5;
    const double enoughSeconds = 0.2;
    std::cout << "Clp " CLP_VERSION ", dual simplex, presolve on" << std::endl;
    for (std::string path; std::getline(std::cin, path);) {
        std::ifstream file(path, std::ios::binary);
        const auto sizes = take(file, 4);
        const int rows = sizes[0], cols = sizes[1], entries = sizes[2];
        if (!file || sizes[3] > 0) {
            std::cerr << "Clp takes only cold solves\n";
            return 1;
        }
        const auto cost = take(file, cols), lower = take(file, cols), upper = take(file, cols);
        const auto rowLower = take(file, rows), rowUpper = take(file, rows);
        const auto starts = take(file, cols + 1), indices = take(file, entries), value = take(file, entries);
        const std::vector<CoinBigIndex> start(starts.begin(), starts.end());
        const std::vector<int> index(indices.begin(), indices.end());
        double best = INFINITY, spent = 0, objective = NAN;
        int iterations = 0;
        for (int run = 0; run < mostRuns && spent < enoughSeconds; run++) {
            ClpSimplex model;
            model.setLogLevel(0);
            model.loadProblem(cols, rows, start.data(), index.data(), value.data(), lower.data(), upper.data(),
                              cost.data(), rowLower.data(), rowUpper.data());
            ClpSolve options;
            options.setSolveType(ClpSolve::useDual);
            options.setPresolveType(ClpSolve::presolveOn);
            const std::clock_t begin = std::clock();
            model.initialSolve(options);
            const double seconds = double(std::clock() - begin) / CLOCKS_PER_SEC;
            best = std::min(best, seconds);
            spent += seconds;
            objective = model.isProvenOptimal() ? model.objectiveValue() : NAN;
            iterations = model.numberIterations();
        }
        std::printf("%.17g %d %g nan 0 0\n", objective, iterations, best);
        std::fflush(stdout);
    }
}
