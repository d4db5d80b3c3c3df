# A thin front for CMake. OPTIONS goes to the configure step.
BUILD ?= build
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)
MAKEFLAGS += --no-print-directory

.PHONY: all test clean

all:
	cmake -S . -B $(BUILD) $(OPTIONS)
	cmake --build $(BUILD) -j $(JOBS) --target beaconlab

test:
	cmake -S . -B $(BUILD) -DBEACON_TESTS=ON $(OPTIONS)
	cmake --build $(BUILD) -j $(JOBS)
	ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure

clean:
	rm -rf $(BUILD)
