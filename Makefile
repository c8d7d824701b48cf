VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo dev)
TARGETS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
BINARY := bin/myobench$(shell go env GOEXE)
# macOS needs cgo for its own Bluetooth; nothing else does.
CGO := $(if $(filter darwin,$(shell go env GOOS)),$(shell go env CGO_ENABLED),0)
LDFLAGS := -s -w -X myobench/internal/version.stamp=$(VERSION)
export CGO_ENABLED ?= $(CGO)

.PHONY: build demo test bench install dist clean

build:
	go build -ldflags '$(LDFLAGS)' -o $(BINARY) ./cmd/myobench

demo: build
	$(BINARY) demo

test:
	go test -timeout 18m ./...

# Needs MYOBENCH_TEST_DATA; see docs/speed.md. ROWS="knn svm" runs only those rows.
PYTHON ?= /usr/bin/python3
bench: build
	$(PYTHON) -B scripts/bench.py $(ROWS)

# Installs into GOBIN, or else GOPATH/bin.
install:
	go install -ldflags '$(LDFLAGS)' ./cmd/myobench
	@echo "installed $$(go list -f '{{.Target}}' ./cmd/myobench)"

dist:
	go run ./scripts/dist -version '$(VERSION)' -ldflags '$(LDFLAGS)' -targets '$(TARGETS)' -out dist

clean:
	rm -rf bin dist
