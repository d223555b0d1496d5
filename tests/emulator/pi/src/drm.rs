// SPDX-License-Identifier: GPL-2.0

//! A DRM client of a card with one plane, CRTC and connector.

use crate::syscall::{Fd, Mapping, Result, O_RDWR};
use crate::uapi::*;
use crate::{with_uapi, Arrays, Pi};

/// A damaged area: left, top, and one past the right and the bottom.
pub type Clip = [usize; 4];

/// An open card, as its master.
pub struct Card {
    pub file: Fd,
    pub plane: u32,
    pub crtc: u32,
    pub connector: u32,
    /// The size of its one mode.
    pub size: (usize, usize),
    /// The size of the glass in mm.
    pub size_mm: (u32, u32),
    /// The mode's frames a second.
    pub refresh_hz: u32,
    pub mode: drm_mode_modeinfo,
}

/// How a framebuffer lies in its buffer.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Such as `*b"XR24"`.
    pub fourcc: [u8; 4],
    pub size: (usize, usize),
    pub pitch: usize,
    pub offset: usize,
}

impl Layout {
    /// XRGB8888 from the buffer's start, with no gap between the rows.
    pub fn plain(size: (usize, usize)) -> Self {
        Self {
            fourcc: *b"XR24",
            size,
            pitch: 4 * size.0,
            offset: 0,
        }
    }
}

/// A framebuffer with its mapped dumb buffer.
#[derive(Clone, Copy, Debug)]
pub struct Buffer {
    pub id: u32,
    pub handle: u32,
    pub mapping: Mapping,
}

impl Card {
    /// Opens `/dev/dri/cardN`.
    pub fn open(pi: &mut Pi, path: &str) -> Result<Self> {
        let file = pi.open(path, O_RDWR)?;
        let atomic = drm_set_client_cap {
            capability: DRM_CLIENT_CAP_ATOMIC.into(),
            value: 1,
        };
        pi.ioctl_struct(file, DRM_IOCTL_SET_CLIENT_CAP, atomic)?;
        let [plane, crtc, connector] = objects(pi, file)?;

        // Asking for no modes makes the kernel probe for them.
        let (mut arrays, mut ask) = (Arrays::default(), drm_mode_get_connector::default());
        ask.connector_id = connector;
        pi.ioctl_struct(file, DRM_IOCTL_MODE_GETCONNECTOR, ask)?;
        (ask.modes_ptr, ask.count_modes) = (arrays.add(&[drm_mode_modeinfo::default()]), 1);
        let found = pi.ioctl_arrays(file, DRM_IOCTL_MODE_GETCONNECTOR, ask, &mut arrays)?;
        assert_eq!(
            (found.count_modes, found.connection),
            (1, 1),
            "one mode, and connected"
        );
        let mode: drm_mode_modeinfo = arrays.get(ask.modes_ptr, 1)[0];
        Ok(Self {
            file,
            plane,
            crtc,
            connector,
            size: (mode.hdisplay.into(), mode.vdisplay.into()),
            size_mm: (found.mm_width, found.mm_height),
            refresh_hz: mode.vrefresh,
            mode,
        })
    }

    /// Makes a framebuffer in a dumb buffer that is just large enough.
    pub fn buffer(&self, pi: &mut Pi, layout: Layout) -> Result<Buffer> {
        let len = layout.offset + layout.pitch * layout.size.1;
        let pages = drm_mode_create_dumb {
            width: 1024,
            bpp: 32,
            height: len.div_ceil(4096) as u32,
            ..Default::default()
        };
        let handle = pi
            .ioctl_struct(self.file, DRM_IOCTL_MODE_CREATE_DUMB, pages)?
            .handle;
        let id = self.framebuffer(pi, handle, layout)?;
        let place = drm_mode_map_dumb {
            handle,
            ..Default::default()
        };
        let place = pi.ioctl_struct(self.file, DRM_IOCTL_MODE_MAP_DUMB, place)?;
        let mapping = pi.map(self.file, place.offset, len)?;
        Ok(Buffer {
            id,
            handle,
            mapping,
        })
    }

    /// Makes a framebuffer of another card's buffer, through PRIME. They share the mapping.
    pub fn import(
        &self,
        pi: &mut Pi,
        from: &Card,
        buffer: Buffer,
        layout: Layout,
    ) -> Result<Buffer> {
        let prime = drm_prime_handle {
            handle: buffer.handle,
            ..Default::default()
        };
        let prime = pi.ioctl_struct(from.file, DRM_IOCTL_PRIME_HANDLE_TO_FD, prime)?;
        let prime = pi.ioctl_struct(self.file, DRM_IOCTL_PRIME_FD_TO_HANDLE, prime)?;
        pi.try_close(Fd(prime.fd as u64))?;
        Ok(Buffer {
            id: self.framebuffer(pi, prime.handle, layout)?,
            handle: prime.handle,
            ..buffer
        })
    }

    fn framebuffer(&self, pi: &mut Pi, handle: u32, layout: Layout) -> Result<u32> {
        let framebuffer = drm_mode_fb_cmd2 {
            width: layout.size.0 as u32,
            height: layout.size.1 as u32,
            pixel_format: u32::from_le_bytes(layout.fourcc),
            handles: [handle, 0, 0, 0],
            pitches: [layout.pitch as u32, 0, 0, 0],
            offsets: [layout.offset as u32, 0, 0, 0],
            ..Default::default()
        };
        pi.ioctl_struct(self.file, DRM_IOCTL_MODE_ADDFB2, framebuffer)
            .map(|framebuffer| framebuffer.fb_id)
    }

    /// Sets the mode and shows a buffer, with the point `(x, y)` of it at the top left.
    pub fn show(&self, pi: &mut Pi, buffer: Buffer, (x, y): (usize, usize)) -> Result {
        let mut arrays = Arrays::default();
        let crtc = drm_mode_crtc {
            set_connectors_ptr: arrays.add(&[self.connector]),
            count_connectors: 1,
            crtc_id: self.crtc,
            fb_id: buffer.id,
            x: x as u32,
            y: y as u32,
            gamma_size: 0,
            mode_valid: 1,
            mode: self.mode,
        };
        pi.ioctl_arrays(self.file, DRM_IOCTL_MODE_SETCRTC, crtc, &mut arrays)
            .map(drop)
    }

    /// DIRTYFB, which takes 256 clips at most. With none, everything is damaged.
    pub fn dirty(&self, pi: &mut Pi, buffer: Buffer, clips: &[Clip]) -> Result {
        let rectangle = |clip: &Clip| {
            let [x1, y1, x2, y2] = clip.map(|edge| edge as u16);
            drm_clip_rect { x1, y1, x2, y2 }
        };
        let (mut arrays, clips) = (
            Arrays::default(),
            Vec::from_iter(clips.iter().map(rectangle)),
        );
        let dirty = drm_mode_fb_dirty_cmd {
            fb_id: buffer.id,
            num_clips: clips.len() as u32,
            clips_ptr: if clips.is_empty() {
                0
            } else {
                arrays.add(&clips)
            },
            ..Default::default()
        };
        pi.ioctl_arrays(self.file, DRM_IOCTL_MODE_DIRTYFB, dirty, &mut arrays)
            .map(drop)
    }

    /// A page flip, and the wait for its event.
    pub fn flip(&self, pi: &mut Pi, buffer: Buffer) -> Result {
        self.start_flip(pi, buffer)?;
        self.next_event(pi).map(drop)
    }

    /// Asks for a page flip, which ends with an event.
    pub fn start_flip(&self, pi: &mut Pi, buffer: Buffer) -> Result {
        let flip = drm_mode_crtc_page_flip {
            crtc_id: self.crtc,
            fb_id: buffer.id,
            flags: DRM_MODE_PAGE_FLIP_EVENT,
            ..Default::default()
        };
        pi.ioctl_struct(self.file, DRM_IOCTL_MODE_PAGE_FLIP, flip)
            .map(drop)
    }

    /// Waits for the event of a flip or a vblank.
    pub fn next_event(&self, pi: &mut Pi) -> Result<drm_event_vblank> {
        let bytes = pi.read(self.file, size_of::<drm_event_vblank>())?;
        Ok(bytemuck::pod_read_unaligned(&bytes))
    }

    /// Waits for this many vblanks, and gives the number of the last.
    pub fn wait_for_vblanks(&self, pi: &mut Pi, count: u32) -> Result<u32> {
        with_uapi!(pi, uapi => {
            // The request is the smaller member of a union.
            let wait = uapi::drm_wait_vblank_reply {
                type_: uapi::_DRM_VBLANK_RELATIVE,
                sequence: count,
                ..Default::default()
            };
            Ok(pi.ioctl_struct(self.file, uapi::DRM_IOCTL_WAIT_VBLANK, wait)?.sequence)
        })
    }

    /// Switches the connector's DPMS property.
    pub fn dpms(&self, pi: &mut Pi, on: bool) -> Result {
        let level = if on {
            DRM_MODE_DPMS_ON
        } else {
            DRM_MODE_DPMS_OFF
        };
        let property = drm_mode_obj_set_property {
            value: level.into(),
            prop_id: self.property(pi, self.connector, "DPMS")?,
            obj_id: self.connector,
            ..Default::default()
        };
        pi.ioctl_struct(self.file, DRM_IOCTL_MODE_OBJ_SETPROPERTY, property)
            .map(drop)
    }

    /// A blocking atomic commit of a buffer with any number of damage clips, but not none.
    pub fn commit_damage(&self, pi: &mut Pi, buffer: Buffer, clips: &[Clip]) -> Result {
        let rectangle = |clip: &Clip| {
            let [x1, y1, x2, y2] = clip.map(|edge| edge as i32);
            drm_mode_rect { x1, y1, x2, y2 }
        };
        let (mut arrays, clips) = (
            Arrays::default(),
            Vec::from_iter(clips.iter().map(rectangle)),
        );
        let blob = drm_mode_create_blob {
            data: arrays.add(&clips),
            length: size_of_val(&clips[..]) as u32,
            blob_id: 0,
        };
        let blob = pi.ioctl_arrays(self.file, DRM_IOCTL_MODE_CREATEPROPBLOB, blob, &mut arrays)?;
        let properties = [("FB_ID", buffer.id), ("FB_DAMAGE_CLIPS", blob.blob_id)];
        self.commit(pi, self.plane, &properties)
    }

    /// A blocking atomic commit of one object's properties, which may be a modeset.
    pub fn commit(&self, pi: &mut Pi, object: u32, properties: &[(&str, u32)]) -> Result {
        let (mut ids, mut values) = (Vec::new(), Vec::new());
        for &(name, value) in properties {
            ids.push(self.property(pi, object, name)?);
            values.push(u64::from(value));
        }
        let mut arrays = Arrays::default();
        let commit = drm_mode_atomic {
            flags: DRM_MODE_ATOMIC_ALLOW_MODESET,
            count_objs: 1,
            objs_ptr: arrays.add(&[object]),
            count_props_ptr: arrays.add(&[ids.len() as u32]),
            props_ptr: arrays.add(&ids),
            prop_values_ptr: arrays.add(&values),
            ..Default::default()
        };
        pi.ioctl_arrays(self.file, DRM_IOCTL_MODE_ATOMIC, commit, &mut arrays)
            .map(drop)
    }

    fn property(&self, pi: &mut Pi, object: u32, name: &str) -> Result<u32> {
        const ROOM: usize = 64;
        let mut arrays = Arrays::default();
        let list = drm_mode_obj_get_properties {
            props_ptr: arrays.add(&[0u32; ROOM]),
            prop_values_ptr: arrays.add(&[0u64; ROOM]),
            count_props: ROOM as u32,
            obj_id: object,
            ..Default::default()
        };
        let list = pi.ioctl_arrays(
            self.file,
            DRM_IOCTL_MODE_OBJ_GETPROPERTIES,
            list,
            &mut arrays,
        )?;
        for prop_id in arrays.get(list.props_ptr, list.count_props as usize) {
            let property = drm_mode_get_property {
                prop_id,
                ..Default::default()
            };
            let property = pi.ioctl_struct(self.file, DRM_IOCTL_MODE_GETPROPERTY, property)?;
            let text = bytemuck::bytes_of(&property.name);
            if text.split(|&byte| byte == 0).next() == Some(name.as_bytes()) {
                return Ok(prop_id);
            }
        }
        panic!("object {object} has no property {name}")
    }
}

/// The ids of the plane, the CRTC and the connector.
fn objects(pi: &mut Pi, file: Fd) -> Result<[u32; 3]> {
    let mut arrays = Arrays::default();
    let places = [(); 3].map(|()| arrays.add(&[0u32]));
    let planes = drm_mode_get_plane_res {
        plane_id_ptr: places[0],
        count_planes: 1,
        ..Default::default()
    };
    let planes = pi.ioctl_arrays(file, DRM_IOCTL_MODE_GETPLANERESOURCES, planes, &mut arrays)?;
    let rest = drm_mode_card_res {
        crtc_id_ptr: places[1],
        count_crtcs: 1,
        connector_id_ptr: places[2],
        count_connectors: 1,
        ..Default::default()
    };
    let rest = pi.ioctl_arrays(file, DRM_IOCTL_MODE_GETRESOURCES, rest, &mut arrays)?;
    let counts = [
        planes.count_planes,
        rest.count_crtcs,
        rest.count_connectors,
        rest.count_encoders,
    ];
    assert_eq!(counts, [1; 4], "one of each");
    Ok(places.map(|place| arrays.get(place, 1)[0]))
}
