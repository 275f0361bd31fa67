PREFIX ?= /usr/local
SYSCONFDIR ?= $(if $(filter /usr /usr/local,$(PREFIX)),/etc,$(PREFIX)/etc)
# The race detector needs a C compiler, and more address space than a Raspberry Pi has.
RACE ?= $(if $(filter amd64-1,$(shell go env GOARCH)-$(shell go env CGO_ENABLED)),-race)

# What demo and play run.
PROGRAM ?= bin/epdfs

VERSION := $(shell sed -n 's/^const version = "\(.*\)"/\1/p' cmd/epdfs/main.go)
RELEASED := 509cf2b
SOURCES := go.mod go.sum $(shell find cmd codec device fs panels -type f -not -name '*_test.go' -not -path '*/testdata/*')
BUILD := CGO_ENABLED=0 go build -trimpath -ldflags='-s -w'
PACKAGING := cmd/epdfs/packaging
NOTICES := go run ./$(PACKAGING)/notices

# Tools are built into bin/, and stay out of go.mod.
LINT := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
NFPM := github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.45.2
MD2MAN := github.com/cpuguy83/go-md2man/v2@v2.0.7
APIDIFF := golang.org/x/exp/cmd/apidiff@v0.0.0-20261121134650-e1094eeca1b5
tool = bin/tools/$(subst /,_,$(1))
unit = sed 's|@BINDIR@|$(1)/bin|; s|@SYSCONFDIR@|$(2)|' $(PACKAGING)/epdfs.service

.PHONY: all go demo play test lint lint-python api bench sheet soak install uninstall dist clean
.DELETE_ON_ERROR:

all: bin/epdfs bin/epdfs.1 bin/copyright

# Go 1.21 and later fetch the release that go.mod names. An older one would complain of its syntax.
go:
	@go list -m > /dev/null || { echo 'epdfs needs Go 1.21 or later, which fetches the release that it builds with.'; \
		echo 'Debian bookworm has 1.19: take one from bookworm-backports or https://go.dev/dl/'; exit 1; } >&2

bin/epdfs: $(SOURCES) | go
	$(BUILD) -o $@ ./cmd/epdfs

bin/copyright: bin/epdfs
	$(NOTICES) $< > $@

bin/epdfs.1: docs/epdfs.md $(call tool,$(MD2MAN))
	(echo '% EPDFS 1 "" "epdfs $(VERSION)"'; sed '1d; s/^#//; s/\[\([^]]*\)\](\([a-z-]*\.md\))/\1 (\2)/g' $<) | $(call tool,$(MD2MAN)) > $@

$(foreach module,$(LINT) $(NFPM) $(MD2MAN) $(APIDIFF),$(call tool,$(module))): | go
	GOBIN="$(CURDIR)/$@.d" go install $(subst _,/,$(@F))
	mv $@.d/* $@ && rmdir $@.d

demo play: $(PROGRAM)
	@PATH="$(abspath $(<D)):$$PATH" sh examples/try.sh $@

# Vetting is left to lint: from a cold cache it would go through every module again.
test: go
	go test -vet=off $(RACE) ./...

lint: $(call tool,$(LINT))
	$< run ./...

lint-python:
	ruff check && ruff format --check && mypy

api: $(call tool,$(APIDIFF))
	python3 .ci/api $< $(RELEASED)

bench:
	go test -p 1 -run '^$$' -bench 'PNG|JPEG|Text|HostTime|Memory' ./codec/... ./device/... ./tests

# PICTURES='/some/where/*.jpg' draws other pictures than those of the golden test.
sheet:
	mkdir -p bin && go test -count 1 ./codec/pictures -run TestSheet -sheet "$(CURDIR)/bin/sheet.png" $(if $(PICTURES),-pictures '$(abspath $(PICTURES))')

soak:
	go test -run '^$$' -bench Soak -benchtime 1x -timeout 1h ./tests

install: all
	install -D -m 755 bin/epdfs "$(DESTDIR)$(PREFIX)/bin/epdfs"
	install -D -m 644 bin/epdfs.1 "$(DESTDIR)$(PREFIX)/share/man/man1/epdfs.1"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/doc/epdfs" docs/*.md bin/copyright
	install -D -m 644 $(PACKAGING)/sysusers.conf "$(DESTDIR)$(PREFIX)/lib/sysusers.d/epdfs.conf"
	$(call unit,$(PREFIX),$(SYSCONFDIR)) | install -D -m 644 /dev/stdin "$(DESTDIR)$(PREFIX)/lib/systemd/system/epdfs.service"
	test -e "$(DESTDIR)$(SYSCONFDIR)/epdfs.conf" || install -D -m 644 $(PACKAGING)/epdfs.conf "$(DESTDIR)$(SYSCONFDIR)/epdfs.conf"

uninstall:
	cd "$(DESTDIR)$(PREFIX)" && rm -rf bin/epdfs share/man/man1/epdfs.1 share/doc/epdfs lib/sysusers.d/epdfs.conf lib/systemd/system/epdfs.service

dist: $(foreach arch,armhf arm64 amd64,dist/epdfs-$(arch) dist/epdfs_$(VERSION)_$(arch).deb)

# ARMv6 runs on every Raspberry Pi, the first Zero included.
dist/epdfs-%: $(SOURCES) | go
	GOOS=linux GOARCH=$(subst armhf,arm,$*) GOARM=6 $(BUILD) -o $@ ./cmd/epdfs

dist/epdfs_$(VERSION)_%.deb: dist/epdfs-% bin/epdfs.1.gz bin/epdfs.service bin/changelog.gz $(wildcard docs/*.md $(PACKAGING)/*) $(call tool,$(NFPM))
	$(NOTICES) -debian $< > $<.copyright
	ARCH=$(subst armhf,arm6,$*) VERSION=$(VERSION) BINARY=$< $(call tool,$(NFPM)) package -f $(PACKAGING)/nfpm.yaml -p deb -t $@

bin/epdfs.1.gz: bin/epdfs.1
	gzip -9n < $< > $@

# Debian's policy asks for one. The history is in git.
bin/changelog.gz: cmd/epdfs/main.go
	mkdir -p bin && printf 'epdfs (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n' $(VERSION) $(VERSION) \
		"$$(sed -n 's/^maintainer: //p' $(PACKAGING)/nfpm.yaml)" "$$(date -Ru -r $<)" | gzip -9n > $@

bin/epdfs.service: $(PACKAGING)/epdfs.service
	mkdir -p bin && $(call unit,/usr,/etc) > $@

clean:
	rm -rf bin dist
