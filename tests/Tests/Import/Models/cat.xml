<!-- A made-up quadruped that uses what MJCF allows: degrees, classes, includes, every way to turn a frame, joints off their
     bodies' origins, two joints in one body, reference angles, mirrored axes and masses from geoms. It faces along +y. -->
<mujoco model="cat">
  <compiler eulerseq="zYx" autolimits="true"/>
  <include file="cat-classes.xml"/>
  <worldbody>
    <geom type="plane" size="1 1 1"/>
    <body name="trunk" pos="0 0 0.5" childclass="cat">
      <freejoint/>
      <geom type="box" size="0.07 0.2 0.05" pos="0.01 0.03 0.02" euler="3 4 5" mass="5"/>
      <geom type="ellipsoid" size="0.04 0.07 0.03" pos="0 0.3 0.06" xyaxes="1 0.1 0 0 1 0.3"/>
      <geom type="box" size="0.3 0.3 0.3" class="paint"/>
      <body name="pack" pos="0 -0.05 0.1" axisangle="1 2 3 20">
        <inertial pos="0.01 0 0" mass="1.5" fullinertia="0.004 0.006 0.005 0.001 -0.0005 0.0007"/>
        <geom type="cylinder" size="0.03 0.04" zaxis="0 1 1"/>
      </body>
      <body pos="-0.13 0.23 0.02">
        <joint name="fl_roll" class="roll" pos="0.06 0 0"/>
        <joint name="fl_hip" class="hip"/>
        <geom class="thigh"/>
        <body pos="0 0 -0.1" euler="0 0 40">
          <joint name="fl_knee" class="knee"/>
          <geom class="shank"/>
          <geom class="foot"/>
        </body>
      </body>
      <body pos="0.15 0.23 0.02">
        <joint name="fr_roll" class="roll" pos="-0.06 0 0" range="-50 30"/>
        <joint name="fr_hip" class="hip" axis="1 0 0" ref="10" range="-140 60"/>
        <geom class="thigh"/>
        <body pos="0 0 -0.1" euler="0 0 40">
          <joint name="fr_knee" class="knee"/>
          <geom class="shank"/>
          <geom class="foot"/>
        </body>
      </body>
      <body pos="-0.13 -0.17 0.02">
        <joint name="bl_roll" class="roll" pos="0.06 0 0"/>
        <joint name="bl_hip" class="hip"/>
        <geom class="thigh"/>
        <body pos="0 0 -0.1" euler="0 0 40">
          <joint name="bl_knee" class="knee"/>
          <geom class="shank"/>
          <geom class="foot"/>
        </body>
      </body>
      <body pos="0.15 -0.17 0.02">
        <joint name="br_roll" class="roll" pos="-0.06 0 0"/>
        <joint name="br_hip" class="hip"/>
        <geom class="thigh"/>
        <body pos="0 0 -0.1" euler="0 0 40">
          <joint name="br_knee" class="knee"/>
          <geom class="shank"/>
          <geom class="foot"/>
        </body>
      </body>
    </body>
  </worldbody>
  <actuator>
    <motor joint="fl_hip" class="hip"/>
    <motor joint="fr_hip" class="hip" forcerange="-1.8 3"/>
    <motor joint="bl_hip" class="hip"/>
    <motor joint="br_hip" class="hip"/>
    <position joint="fl_knee" class="knee"/>
    <position joint="fr_knee" class="knee"/>
    <position joint="bl_knee" class="knee"/>
    <position joint="br_knee" class="knee"/>
  </actuator>
</mujoco>
