<?xml version="1.0" encoding="UTF-8"?>
<!-- No decorations and no key bindings, so that every pixel and key is the game's. -->
<openbox_config xmlns="http://openbox.org/3.4/rc">
  <applications>
    <application class="*"><decor>no</decor></application>
  </applications>
</openbox_config>
