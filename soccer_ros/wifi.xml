<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS, for robots on Wi-Fi. -->
<profiles xmlns="http://www.eprosima.com">
  <participant profile_name="wifi" is_default_profile="true">
    <rtps>
      <builtin>
        <discovery_config>
          <!-- Every half second and not every three, so that a lost announcement costs little. -->
          <leaseAnnouncement><sec>0</sec><nanosec>500000000</nanosec></leaseAnnouncement>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
</profiles>
