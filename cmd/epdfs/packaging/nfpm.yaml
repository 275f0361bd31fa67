# "make dist" runs this from the project's root.
name: epdfs
arch: ${ARCH}
version: ${VERSION}
section: electronics
priority: optional
maintainer: The epdfs maintainers <root@localhost>
description: |-
  e-paper panels as directories
  epdfs drives the SPI e-paper panels of Waveshare and Pimoroni. Copy a picture
  into a panel's directory and write "refresh" to its ctl file, from any
  language.
depends: [passwd, "init-system-helpers (>= 1.52)"]
recommends: [fuse3, fonts-wqy-microhei, fonts-symbola, libheif-examples]
suggests: [librsvg2-bin, poppler-utils, python3-pil]
umask: 0o022
contents:
  - {src: "${BINARY}", dst: /usr/bin/epdfs, expand: true}
  - {src: bin/epdfs.1.gz, dst: /usr/share/man/man1/epdfs.1.gz}
  - {src: bin/epdfs.service, dst: /usr/lib/systemd/system/epdfs.service}
  - {src: cmd/epdfs/packaging/sysusers.conf, dst: /usr/lib/sysusers.d/epdfs.conf}
  - {src: cmd/epdfs/packaging/epdfs.conf, dst: /etc/epdfs.conf, type: config|noreplace}
  - {src: docs/*.md, dst: /usr/share/doc/epdfs/}
  - {src: "${BINARY}.copyright", dst: /usr/share/doc/epdfs/copyright, expand: true}
  - {src: bin/changelog.gz, dst: /usr/share/doc/epdfs/changelog.gz}
  - {src: cmd/epdfs/packaging/lintian-overrides, dst: /usr/share/lintian/overrides/epdfs}
scripts:
  postinstall: cmd/epdfs/packaging/postinstall.sh
  preremove: cmd/epdfs/packaging/preremove.sh
  postremove: cmd/epdfs/packaging/postremove.sh
