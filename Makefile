.PHONY: build test test-go test-levels lint generate

build:
	CGO_ENABLED=0 go build -o bin/globopt ./cmd/globopt

test: test-go

test-go:
	go test ./...

# The engines again at each lower kernel level. A level that the processor lacks falls back to the next below it.
ENGINES = . ./bb/... ./factor ./internal/simd ./netflow ./simplex ./sparse
test-levels:
	GLOBOPT_SIMD=avx2 go test -count=1 $(ENGINES)
	GLOBOPT_SIMD=go go test -count=1 $(ENGINES)
	go test -tags purego $(ENGINES)

GOLANGCI_LINT ?= golangci-lint
lint:
	$(GOLANGCI_LINT) run ./...
	cd internal/simd/gen && $(GOLANGCI_LINT) run ./...

generate:
	go generate ./internal/simd
