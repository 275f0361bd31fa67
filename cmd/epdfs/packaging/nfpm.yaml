# "make dist" runs this from the project's root.
name: epdfs
arch: ${ARCH}
version: ${VERSION}
section: electronics
maintainer: The epdfs maintainers <root@localhost>
description: |-
  e-paper panels as directories
  epdfs drives Waveshare SPI e-paper panels. Copy a picture into a panel's
  directory and write "refresh" to its ctl file, from any language.
depends: [passwd]
recommends: [fuse3]
contents:
  - {src: "${BINARY}", dst: /usr/bin/epdfs, expand: true}
  - {src: bin/epdfs.1.gz, dst: /usr/share/man/man1/epdfs.1.gz}
  - {src: bin/epdfs.service, dst: /usr/lib/systemd/system/epdfs.service}
  - {src: cmd/epdfs/packaging/sysusers.conf, dst: /usr/lib/sysusers.d/epdfs.conf}
  - {src: cmd/epdfs/packaging/epdfs.conf, dst: /etc/epdfs.conf, type: config|noreplace}
  - {src: docs/*.md, dst: /usr/share/doc/epdfs/}
scripts:
  postinstall: cmd/epdfs/packaging/postinstall.sh
  preremove: cmd/epdfs/packaging/preremove.sh
