.PHONY: all test lint bench clean

all:
	dotnet build Pipeline.sln -c Release
	mkdir -p bin
	ln -sf ../build/bin/Jerboa.Cli/release/jerboa ../build/bin/Jerboa.Pipeline.Cli/release/jerboa-pipeline bin/

test:
	dotnet test Pipeline.sln -c Release

lint:
	dotnet format Pipeline.sln --verify-no-changes

bench: all
	dotnet run --project tests/Benchmarks -c Release -- $(ONLY)

clean:
	rm -rf bin build out
