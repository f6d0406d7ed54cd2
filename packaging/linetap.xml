<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-linetap-log">
    <comment>linetap serial capture</comment>
    <icon name="linetap"/>
    <magic priority="60">
      <match type="string" offset="3:5" value="\x89LTAP\r\n\x1A"/>
    </magic>
    <glob pattern="*.ltap"/>
  </mime-type>
  <mime-type type="text/x-linetap-trace">
    <comment>linetap text trace</comment>
    <icon name="linetap"/>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.trace" weight="40"/>
  </mime-type>
</mime-info>
