<?xml version="1.0" encoding="UTF-8"?>
<!-- Fast DDS, for robots on Wi-Fi. -->
<profiles xmlns="http://www.eprosima.com">
  <transport_descriptors>
    <!-- UDP alone: shared memory does not reach another user's processes, and the Pi's service has its own user. -->
    <transport_descriptor>
      <transport_id>udp</transport_id>
      <type>UDPv4</type>
      <!-- Packets for a machine that has gone pile up in the kernel. Drop them rather than wait. -->
      <non_blocking_send>true</non_blocking_send>
    </transport_descriptor>
  </transport_descriptors>
  <participant profile_name="wifi" is_default_profile="true">
    <rtps>
      <userTransports><transport_id>udp</transport_id></userTransports>
      <useBuiltinTransports>false</useBuiltinTransports>
      <builtin>
        <discovery_config>
          <!-- Every half second and not every three, so that a lost announcement costs little. -->
          <leaseAnnouncement><sec>0</sec><nanosec>500000000</nanosec></leaseAnnouncement>
        </discovery_config>
      </builtin>
    </rtps>
  </participant>
</profiles>
