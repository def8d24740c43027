<mujoco>
  <default>
    <joint damping="0.05"/>
    <default class="cat">
      <joint axis="-1 0 0" armature="0.01" frictionloss="0.1"/>
      <geom density="1500"/>
      <default class="paint"><geom contype="0" conaffinity="0" density="0"/></default>
      <default class="roll"><joint axis="0 1 0" range="-40 45"/></default>
      <default class="hip">
        <joint range="-60 170"/>
        <motor gear="10" ctrlrange="-2 2"/>
      </default>
      <default class="knee">
        <joint pos="0 -0.0642787610 -0.0766044443" range="-110 -5" armature="0.02"/>
        <position kp="50" ctrlrange="-2 0" forcerange="-30 30"/>
      </default>
      <default class="thigh"><geom type="capsule" size="0.022" fromto="0 0 0 0 0 -0.2"/></default>
      <default class="shank"><geom type="box" size="0.008 0.01 0.1" pos="0 -0.064278761 -0.17"/></default>
      <default class="foot"><geom size="0.02" pos="0 -0.060278761 -0.2866044443"/></default>
    </default>
  </default>
</mujoco>
