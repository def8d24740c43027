# make                the two programs, precompiled, in bin/
# make demo           build, then plan, land and report the paper's jump and two courses of the Go2's, all under out/
# make test           install what the tests need and run them
# make lint           check the formatting, and lint and type-check what is not C#
# make bench          print the benchmarks; ONLY="name ..." picks some
# make artifacts      rebuild the stale artifacts in data/
# make native         the C library and its header, in out/native/
# make python         the Python wheel, in out/python/
# make publish        self-contained runtimes for embedded computers from Ubuntu 20.04 on, in out/publish/
# make pack           the .NET tools and NuGet packages, in out/packages/; PLATFORMS="linux-x64 ..." picks some
# make check-install  try the packages, the published runtime and a fresh clone as a new user would

.PHONY: all demo test lint bench artifacts native python publish publish-x64 publish-arm64 pack check-install clean
.DELETE_ON_ERROR:
# The projects share their intermediate files, and MSBuild uses every core by itself.
.NOTPARALLEL:

export DOTNET_NOLOGO = 1
# The compilers and the formatter are done before profile-guided compilation of their own code would pay.
test lint: export DOTNET_TieredPGO = 0

# The instruction set of the programs in bin/. The published runtime uses the baseline one.
ISA = native
C_COMPILER := $(shell command -v clang || command -v gcc)
PRECOMPILE = $(if $(C_COMPILER),NativeAot,ReadyToRun)
# That of the C library and the wheel, which travel: on x64, any processor with AVX2. LIBRARY_ISA= is for older ones.
LIBRARY_ISA = $(if $(filter x86_64,$(shell uname -m)),x86-64-v3)
# Debian's, which sees Debian's packages.
PYTHON = /usr/bin/python3
PUBLISH = dotnet publish --verbosity quiet --use-current-runtime --self-contained

# Folders are listed too, so that a removed file counts as a change.
RUNTIME_SOURCES := $(shell find runtime data -path data/artifacts -prune -o -print) $(wildcard Directory.*) global.json
PIPELINE_SOURCES := $(shell find pipeline) $(RUNTIME_SOURCES)

all: bin/jerboa bin/jerboa-pipeline

define link
@mkdir -p bin && touch build/programs/$(@F)/$(@F) && ln -sf ../build/programs/$(@F)/$(@F) $@
endef

bin/jerboa: $(RUNTIME_SOURCES)
	@$(if $(C_COMPILER),,echo "note: no clang or gcc, so bin/jerboa is built with ReadyToRun, which starts more slowly than NativeAOT")
	@rm -rf build/programs/jerboa
	$(PUBLISH) runtime/Cli -p:Precompile=$(PRECOMPILE) -p:IlcInstructionSet=$(ISA) -o build/programs/jerboa
	$(link)

bin/jerboa-pipeline: $(PIPELINE_SOURCES)
	@rm -rf build/programs/jerboa-pipeline
	$(PUBLISH) pipeline/Cli -p:Precompile=$(PRECOMPILE) -p:IlcInstructionSet=$(ISA) -o build/programs/jerboa-pipeline
	$(link)

native: out/native/libjerboa.so

out/native/libjerboa.so: $(RUNTIME_SOURCES)
	@scripts/install-missing cc
	$(PUBLISH) runtime/Native -p:Precompile=NativeAot -p:IlcInstructionSet=$(LIBRARY_ISA) -o build/programs/native
	@mkdir -p $(@D) && install build/programs/native/$(@F) $@ && install -m 644 runtime/Native/jerboa.h $(@D)

python: native
	@scripts/install-missing python
	scripts/pack-python $(PYTHON)

# From a robot's file to the report of one of its scenarios.
define jump
bin/jerboa-pipeline build data/robots/$1.yaml --out out/$1.msgpack
$(call land,$1,$2,$2)
endef

# The same from its artifact, given the name of the outputs and the scenario's path.
define land
bin/jerboa plan out/$1.msgpack data/scenarios/$1/$3.yaml --out out/$2.json
bin/jerboa run out/$2.json --driver sim --log out/$2.csv
bin/jerboa report out/$2.json --log out/$2.csv --out out/$2.html
endef

# Only the report's plots need npm, so the demo goes on without it.
demo:
	@scripts/install-missing npm || true
	@$(MAKE) --no-print-directory all
	$(call jump,ding2020,forward)
	$(call jump,go2,box-40)
	$(call land,go2,corner,space/corner)
	@echo "Open forward.html, box-40.html and corner.html in $(CURDIR)/out"

# Every project is built, since the build runs the analyzers. There is a worker to spare for the tests that wait.
test: python
	@scripts/install-missing mujoco dds chromium npm
	dotnet build Pipeline.sln --configuration Release
	dotnet test Pipeline.sln --configuration Release --no-build -- NUnit.NumberOfTestWorkers=$$(($$(nproc) + 1))
	PYTHONPATH=build/python $(PYTHON) -B -m unittest discover tests/Python

lint:
	@scripts/install-missing python flake8 mypy shellcheck cppcheck mujoco dds npm
	npm ci --prefix lint --ignore-scripts --no-audit --no-fund --prefer-offline
	scripts/lint $(PYTHON)
	dotnet format Pipeline.sln --verify-no-changes

bench: all python
	@scripts/install-missing mujoco dds
	dotnet run --project tests/Benchmarks -- $(ONLY)

# A build leaves its output alone unless the bytes differ.
artifacts: bin/jerboa-pipeline
	@for robot in data/robots/*.yaml; do $< build "$$robot" --out "data/artifacts/$$(basename "$$robot" .yaml).msgpack" || exit; done
	@$< build data/robots/ding2020.yaml --out data/artifacts/ding2020-paper.msgpack --cells 10,21,10

publish: publish-x64 publish-arm64

# NativeAOT would link to this machine's glibc, which may be newer than the robot's.
publish-x64:
	scripts/publish linux-x64 ReadyToRun

publish-arm64:
	scripts/publish linux-arm64 ReadyToRun

pack:
	@scripts/install-missing npm
	scripts/pack $(PLATFORMS)

check-install: PLATFORMS = linux-x64
check-install: pack publish python
	@scripts/install-missing binutils
	scripts/check-install

clean:
	rm -rf bin build out
