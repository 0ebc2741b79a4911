<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS, for a graph on one machine. -->
<profiles xmlns="http://www.eprosima.com">
  <participant profile_name="local" is_default_profile="true">
    <rtps>
      <!-- Receive by UDP. Shared memory takes two seconds to serve a node that replaces a killed one. -->
      <defaultUnicastLocatorList><locator><udpv4><address>127.0.0.1</address></udpv4></locator></defaultUnicastLocatorList>
      <builtin>
        <discovery_config>
          <!-- A node that starts can miss the others' answers to its first announcement, and must then wait for their
               next. So announce every 0.75 s and not every 3 s. More would cost CPU: each goes to 32 ports. -->
          <leaseAnnouncement><sec>0</sec><nanosec>750000000</nanosec></leaseAnnouncement>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
</profiles>
