title: Site attenuation of the fully anechoic room
bench: anechoic-room
operator: EMC lab
tests:
  - procedure: site-attenuation
