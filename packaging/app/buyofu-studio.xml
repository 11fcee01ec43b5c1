<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-buyofu">
    <comment>Buyo-fu Studio project</comment>
    <comment xml:lang="ja">Buyo-fu Studio プロジェクト</comment>
    <sub-class-of type="application/vnd.sqlite3"/>
    <icon name="buyofu-studio"/>
    <glob pattern="*.buyofu"/>
  </mime-type>
</mime-info>
