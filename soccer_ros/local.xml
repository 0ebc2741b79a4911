<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS, for a graph on one machine. -->
<profiles xmlns="http://www.eprosima.com">
  <participant profile_name="local" is_default_profile="true">
    <rtps>
      <!-- Receive by UDP. Shared memory takes two seconds to serve a node that replaces a killed one. -->
      <defaultUnicastLocatorList><locator><udpv4><address>127.0.0.1</address></udpv4></locator></defaultUnicastLocatorList>
      <builtin>
        <discovery_config>
          <!-- Nodes that start together miss the usual five, and would then wait three seconds for the next. -->
          <initialAnnouncements><count>25</count><period><sec>0</sec><nanosec>200000000</nanosec></period></initialAnnouncements>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
</profiles>
